import type { Family } from '../endpoint.ts';
import {
  AF_INET,
  AF_INET6,
  IP_RECVERR,
  IPV6_RECVERR,
  libc,
  SO_TIMESTAMPNS,
  SOL_IP,
  SOL_IPV6,
  SOL_SOCKET,
} from './libc.ts';
import { attachFilter, LOAD } from './packet-filter.ts';

/** A ping socket needs no privilege where the system allows it, but sends only plain requests. */
export type SocketKind = 'ping' | 'raw';

/** A 16-bit field of the ICMP header and the value that it must have. */
export interface HeaderMatch {
  offset: number;
  value: number;
}

const SOCKET_TYPE = { ping: 2, raw: 3 };
export const NONBLOCK_AND_CLOEXEC = 0x800 | 0x80000;
export const ICMP_PROTOCOL = { 4: 1, 6: 58 };
const SO_TIMESTAMPING = 37;
/** Stamps a packet as it is handed to the interface, which is after any wait for ARP. */
const TIMESTAMP_TX_SCHED = 0x100;
const SO_MEMINFO = 55;
const IP_RECVERR_RFC4884 = 26;
const IPV6_RECVERR_RFC4884 = 31;
/** The forced option passes the system's ceiling, but needs CAP_NET_ADMIN. */
const BUFFER_OPTIONS = [
  { plain: 7, forced: 32 },
  { plain: 8, forced: 33 },
];
const BUFFER_BYTES = 8 * 1024 * 1024;

function setOption(fd: number, level: number, name: number, value: number): boolean {
  const bytes = new Uint8Array(Int32Array.of(value).buffer);
  return libc().setsockopt(fd, level, name, bytes, bytes.length) === 0;
}

/** Keeps other programs' ICMP out of a raw socket. Only an IPv4 one sees the IP header too. */
export function acceptOnly(fd: number, family: Family, match: HeaderMatch): void {
  attachFilter(fd, [{ load: family === 4 ? LOAD.halfAfterIpv4 : LOAD.half, ...match }]);
}

/** A non-blocking ICMP socket with timestamps and an error queue, or the errno name. */
export function openDescriptor(family: Family, kind: SocketKind): number | string {
  const domain = family === 4 ? AF_INET : AF_INET6;
  const fd = libc().socket(domain, SOCKET_TYPE[kind] | NONBLOCK_AND_CLOEXEC, ICMP_PROTOCOL[family]);
  if (fd < 0) return libc().errorName();
  for (const { plain, forced } of BUFFER_OPTIONS) {
    if (!setOption(fd, SOL_SOCKET, forced, BUFFER_BYTES)) {
      setOption(fd, SOL_SOCKET, plain, BUFFER_BYTES);
    }
  }
  setOption(fd, SOL_SOCKET, SO_TIMESTAMPNS, 1);
  setOption(fd, SOL_SOCKET, SO_TIMESTAMPING, TIMESTAMP_TX_SCHED);
  // Without the error queue the kernel would also hide that it dropped a message for lack of room.
  const level = family === 4 ? SOL_IP : SOL_IPV6;
  setOption(fd, level, family === 4 ? IP_RECVERR : IPV6_RECVERR, 1);
  setOption(fd, level, family === 4 ? IP_RECVERR_RFC4884 : IPV6_RECVERR_RFC4884, 1);
  return fd;
}

export function readBufferState(fd: number): { sendBufferFull: boolean; drops: number } {
  const values = new Uint32Array(9);
  libc().getsockopt(fd, SOL_SOCKET, SO_MEMINFO, values, Int32Array.of(values.byteLength));
  const [, , queuedBytes = 0, limitBytes = 0] = values;
  return { sendBufferFull: queuedBytes >= limitBytes, drops: values[8] ?? 0 };
}

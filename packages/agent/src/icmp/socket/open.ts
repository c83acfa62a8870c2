import type { Family } from '../endpoint.ts';
import { type HeaderMatch, openDescriptor, type SocketKind } from './descriptor.ts';
import type { IcmpSocket } from './icmp-socket.ts';
import { LinuxSocket } from './linux-socket.ts';
import { SocketPool } from './socket-pool.ts';

const GRANT_RAW = 'run as root or with the CAP_NET_RAW capability';
const GRANT_PING = `allow ping sockets with: sysctl -w net.ipv4.ping_group_range="0 2147483647"`;

function openFirst(family: Family, kinds: SocketKind[], match?: HeaderMatch): IcmpSocket {
  let errorName = '';
  for (const kind of kinds) {
    const opened = openDescriptor(family, kind);
    if (typeof opened === 'number') return new LinuxSocket(opened, family, kind, match);
    errorName = opened;
  }
  if (errorName === 'EAFNOSUPPORT') throw new Error(`IPv${family} is switched off on this machine`);
  if (errorName !== 'EPERM' && errorName !== 'EACCES') {
    throw new Error(`cannot open an ICMP socket: ${errorName}`);
  }
  throw new Error(
    kinds.includes('ping')
      ? `no permission to send ICMP: ${GRANT_RAW}, or ${GRANT_PING}`
      : `no permission to open a raw ICMP socket: ${GRANT_RAW}`,
  );
}

/** Ping sockets where the system allows them, otherwise raw sockets. */
export function openEchoSocket(family: Family): IcmpSocket {
  return new SocketPool(() => openFirst(family, ['ping', 'raw']));
}

export function openRawSocket(family: Family, match?: HeaderMatch): IcmpSocket {
  return openFirst(family, ['raw'], match);
}

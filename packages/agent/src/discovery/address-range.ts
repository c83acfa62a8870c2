import { isIP } from 'node:net';
import { InputError } from '@netverdict/proto';
import ipaddr from 'ipaddr.js';

/** A /16 of IPv4, or a /112 of IPv6. */
const MAX_DISCOVERY_ADDRESSES = 65_536;
const MAX_HOST_BITS = 16;
/** Kinds of address that no single device owns. */
const NOT_UNICAST = ['unspecified', 'multicast', 'broadcast', 'ipv4Mapped'];

function parseRange(text: string): { bytes: number[]; hostBits: number } {
  const [, base = '', prefix] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const bytes = isIP(base) === 0 ? [] : ipaddr.parse(base).toByteArray();
  const hostBits = prefix === undefined ? 0 : bytes.length * 8 - Number(prefix);
  if (bytes.length === 0 || hostBits < 0) {
    throw new InputError(`${JSON.stringify(text)} is not a range such as 192.0.2.0/24`);
  }
  if (hostBits > MAX_HOST_BITS) {
    const shortest = bytes.length * 8 - MAX_HOST_BITS;
    throw new InputError(`${text} is too large: the most that one sweep takes is a /${shortest}`);
  }
  return { bytes, hostBits };
}

function expandRange(text: string): string[] {
  const { bytes, hostBits } = parseRange(text);
  const size = 2 ** hostBits;
  const network = bytes.slice(0, -2);
  const first = Buffer.from(bytes).readUInt16BE(network.length) & -size;
  const addressAt = (offset: number): ipaddr.IPv4 | ipaddr.IPv6 =>
    ipaddr.fromByteArray([...network, (first + offset) >> 8, (first + offset) & 0xff]);
  // Both ends of a two-address link are hosts (RFC 3021, RFC 6164). IPv6 has no broadcast address.
  const start = size > 2 ? 1 : 0;
  const end = size > 2 && bytes.length === 4 ? size - 1 : size;
  const kind = addressAt(start).range();
  if (NOT_UNICAST.includes(kind))
    throw new InputError(`${text} holds ${kind} addresses, not hosts`);
  return Array.from({ length: end - start }, (_, index) => addressAt(start + index).toString());
}

/** The host addresses of ranges or single addresses, each once and in the order given. */
export function expandRanges(ranges: string[]): string[] {
  const addresses = new Set<string>();
  for (const range of ranges) {
    for (const address of expandRange(range)) addresses.add(address);
    if (addresses.size > MAX_DISCOVERY_ADDRESSES) {
      throw new InputError(`one sweep takes at most ${MAX_DISCOVERY_ADDRESSES} addresses`);
    }
  }
  return [...addresses];
}

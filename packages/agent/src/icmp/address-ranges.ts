import ipaddr from 'ipaddr.js';
import type { Endpoint } from './endpoint.ts';

export type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

/** Takes CIDR notation, or a single address. */
export function parseRange(text: string): Range {
  if (text.includes('/')) return ipaddr.parseCIDR(text);
  const address = ipaddr.parse(text);
  return [address, address.toByteArray().length * 8];
}

export function isWithin(ranges: readonly Range[], { ip }: Endpoint): boolean {
  const address = ipaddr.parse(ip);
  return ranges.some((range) => range[0].kind() === address.kind() && address.match(range));
}

import { readFileSync } from 'node:fs';
import { endianness } from 'node:os';
import type { Heartbeat } from '@netverdict/proto';
import ipaddr from 'ipaddr.js';
import { ownAddresses } from '../own-addresses.ts';

const MAX_ADDRESSES = 256;
const ARP_COMPLETE = 0x2;
const ARP_ETHERNET = '0x1';

function procRows(path: string): string[][] {
  try {
    const lines = readFileSync(path, 'utf8').trim().split('\n');
    return lines.map((line) => line.trim().split(/\s+/));
  } catch {
    // Not Linux, or IPv6 is switched off.
    return [];
  }
}

function addressFrom(bytes: Buffer): string[] {
  return bytes.some((byte) => byte !== 0) ? [ipaddr.fromByteArray([...bytes]).toString()] : [];
}

/** The kernel prints IPv4 addresses as numbers in host byte order, and IPv6 ones as plain bytes. */
function defaultGateways(): string[] {
  const ipv4 = procRows('/proc/net/route')
    .filter(([, destination]) => destination === '00000000')
    .map(([, , gateway = '']) => Buffer.from(gateway, 'hex'))
    .map((bytes) => (endianness() === 'LE' ? bytes.reverse() : bytes));
  const ipv6 = procRows('/proc/net/ipv6_route')
    .filter(([, prefixLength]) => prefixLength === '00')
    .map(([, , , , gateway = '']) => Buffer.from(gateway, 'hex'));
  return [...new Set([...ipv4, ...ipv6].flatMap(addressFrom))];
}

/** Where this machine is attached, from which the managers work out the agent's place. */
export function readHostNetwork(): Pick<Heartbeat, 'addresses' | 'gateways'> {
  const addresses = ownAddresses()
    .filter((entry) => !entry.internal && entry.cidr !== null)
    .slice(0, MAX_ADDRESSES)
    .map(({ address, cidr, mac }) => ({
      ip: address,
      prefixLength: Number(cidr?.split('/')[1]),
      mac,
    }));
  return { addresses, gateways: defaultGateways() };
}

/** The MAC addresses of this machine's IPv4 neighbours that have answered, by IP address. */
export function readArpTable(): Map<string, string> {
  const answered = procRows('/proc/net/arp').filter(
    ([, kind, flags]) => kind === ARP_ETHERNET && Number(flags) & ARP_COMPLETE,
  );
  return new Map(answered.map(([ip = '', , , mac = '']) => [ip, mac]));
}

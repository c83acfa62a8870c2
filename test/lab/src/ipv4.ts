import { isIPv4 } from 'node:net';

export interface Prefix {
  ip: string;
  bits: number;
  /** Such as `10.77.0.0/24`. */
  subnet: string;
  broadcast: string;
}

function toText(value: number): string {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join('.');
}

export function parsePrefix(text: string): Prefix {
  const [, ip = '', length] = /^([\d.]+)\/(\d\d?)$/.exec(text) ?? [];
  const bits = Number(length);
  if (!isIPv4(ip) || bits > 32) throw new Error(`"${text}" is not like 10.77.0.1/24`);
  const value = ip.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);
  const size = 2 ** (32 - bits);
  const first = value - (value % size);
  return { ip, bits, subnet: `${toText(first)}/${bits}`, broadcast: toText(first + size - 1) };
}

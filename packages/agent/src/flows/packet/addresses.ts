import { SocketAddress } from 'node:net';
import { IPV4_MAPPED } from './packet.ts';

export function copyIpv4(view: DataView, at: number, words: Int32Array, to: number): void {
  words[to] = 0;
  words[to + 1] = 0;
  words[to + 2] = IPV4_MAPPED;
  words[to + 3] = view.getInt32(at);
}

export function copyIpv6(view: DataView, at: number, words: Int32Array, to: number): void {
  for (let word = 0; word < 4; word++) words[to + word] = view.getInt32(at + 4 * word);
}

/** Copies one address between keys. */
export function copyAddress(from: Int32Array, at: number, words: Int32Array, to: number): void {
  for (let word = 0; word < 4; word++) words[to + word] = from[at + word] as number;
}

function isIpv4(words: Int32Array, at: number): boolean {
  return words[at] === 0 && words[at + 1] === 0 && words[at + 2] === IPV4_MAPPED;
}

/** 0.0.0.0 or ::, which a host sends from while it has no address yet. */
export function isUnspecified(words: Int32Array, at: number): boolean {
  if (words[at + 3] !== 0 || words[at] !== 0 || words[at + 1] !== 0) return false;
  return words[at + 2] === 0 || words[at + 2] === IPV4_MAPPED;
}

export function formatIp(words: Int32Array, at: number): string {
  const bytes = Buffer.allocUnsafe(16);
  for (let word = 0; word < 4; word++) bytes.writeInt32BE(words[at + word] as number, 4 * word);
  if (isIpv4(words, at)) return bytes.subarray(12).join('.');
  const address = bytes.toString('hex').replace(/.{4}(?!$)/g, '$&:');
  return new SocketAddress({ address, family: 'ipv6' }).address;
}

/** A MAC address as one 48-bit number. */
export function macNumber(high: number, low: number): number {
  return (high & 0xffff) * 2 ** 32 + (low >>> 0);
}

export function formatMac(mac: number): string {
  const digits = mac.toString(16).padStart(12, '0');
  return digits.replace(/..(?!$)/g, '$&:');
}

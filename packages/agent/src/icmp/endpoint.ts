import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Family = 4 | 6;

/** An IP address in the form that sending and matching need. */
export interface Endpoint {
  /** Canonical text, without the zone. */
  readonly ip: string;
  readonly family: Family;
  /** The address as signed big-endian 32-bit words: one for IPv4, four for IPv6. */
  readonly words: readonly number[];
  /** The interface of a link-local IPv6 address, as in `fe80::1%eth0`. */
  readonly zone: string | undefined;
}

/** Takes 4 or 16 bytes. */
export function endpointFromBytes(bytes: Iterable<number>, zone?: string): Endpoint {
  const octets = [...bytes];
  const buffer = Buffer.from(octets);
  const words = Array.from({ length: octets.length / 4 }, (_, at) => buffer.readInt32BE(at * 4));
  const family = words.length === 1 ? 4 : 6;
  return { ip: ipaddr.fromByteArray(octets).toString(), family, words, zone };
}

export function addressBytes(words: readonly number[]): Buffer {
  const bytes = Buffer.alloc(words.length * 4);
  for (const [index, word] of words.entries()) bytes.writeInt32BE(word, index * 4);
  return bytes;
}

/** Undefined for anything but an IP address. An IPv4-mapped address counts as IPv4. */
export function parseEndpoint(text: string): Endpoint | undefined {
  const family = isIP(text);
  if (family === 0) return undefined;
  if (family === 4) {
    const word = text.split('.').reduce((high, octet) => (high << 8) | Number(octet), 0);
    return { ip: text, family: 4, words: [word], zone: undefined };
  }
  const [address = '', zone] = text.split('%');
  return endpointFromBytes(ipaddr.process(address).toByteArray(), zone);
}

export function hasAddress(endpoint: Endpoint, words: readonly number[]): boolean {
  if (endpoint.words.length !== words.length) return false;
  for (let index = 0; index < words.length; index++) {
    if (endpoint.words[index] !== words[index]) return false;
  }
  return true;
}

// Extended echo (RFC 8335): asks a node about one of its own interfaces.
import { addressBytes, type Family, parseEndpoint } from '../endpoint.ts';
import { ICMP_HEADER_BYTES } from '../socket/icmp-socket.ts';
import { encodeExtension } from './extensions.ts';
import { PROBE_REPLY, PROBE_REQUEST, SEQUENCE_OFFSET } from './message-types.ts';

const INTERFACE_IDENTIFICATION_CLASS = 3;
const BY = { name: 1, index: 2, address: 3 };
const FLAGS_OFFSET = 7;
const LOCAL_INTERFACE = 0x01;
const REPLY_FLAG = { active: 0x04, ipv4: 0x02, ipv6: 0x01 };
/** By reply code. */
const REFUSALS: Record<number, string> = {
  1: 'malformed query',
  2: 'no such interface',
  3: 'no such table entry',
  4: 'several interfaces match',
};

export type InterfaceStatus = { active: boolean; ipv4: boolean; ipv6: boolean } | { error: string };

function identify(selector: string): Buffer {
  const endpoint = parseEndpoint(selector);
  if (endpoint !== undefined) {
    const address = addressBytes(endpoint.words);
    const payload = Buffer.of(0, endpoint.family === 4 ? 1 : 2, address.length, 0, ...address);
    return encodeExtension(INTERFACE_IDENTIFICATION_CLASS, BY.address, payload);
  }
  if (/^\d{1,9}$/.test(selector)) {
    const payload = Buffer.alloc(4);
    payload.writeUInt32BE(Number(selector));
    return encodeExtension(INTERFACE_IDENTIFICATION_CLASS, BY.index, payload);
  }
  return encodeExtension(INTERFACE_IDENTIFICATION_CLASS, BY.name, Buffer.from(selector));
}

/** The selector is an interface's name, its index or one of its addresses. */
export function encodeProbeRequest(family: Family, sequence: number, selector: string): Buffer {
  const header = Buffer.alloc(ICMP_HEADER_BYTES);
  header[0] = PROBE_REQUEST[family];
  header[SEQUENCE_OFFSET] = sequence;
  header[FLAGS_OFFSET] = LOCAL_INTERFACE;
  return Buffer.concat([header, identify(selector)]);
}

export function decodeProbeReply(
  family: Family,
  message: Buffer,
): { sequence: number; status: InterfaceStatus } | undefined {
  if (message.length < ICMP_HEADER_BYTES || message[0] !== PROBE_REPLY[family]) return undefined;
  const sequence = message.readUInt8(SEQUENCE_OFFSET);
  const code = message.readUInt8(1);
  if (code !== 0) return { sequence, status: { error: REFUSALS[code] ?? `refused (${code})` } };
  const has = (flag: number): boolean => (message.readUInt8(FLAGS_OFFSET) & flag) !== 0;
  const { active, ipv4, ipv6 } = REPLY_FLAG;
  return { sequence, status: { active: has(active), ipv4: has(ipv4), ipv6: has(ipv6) } };
}

// The echo extension of Zhou, Li and Wang, "Link State Detection Protocol Based on ICMP Extension".
import { viewOf } from '../../bytes.ts';
import type { Family } from '../endpoint.ts';
import { ICMP_HEADER_BYTES } from '../socket/icmp-socket.ts';
import { internetChecksum, writeChecksum } from './checksum.ts';
import { ECHO_REPLY, ECHO_REQUEST, IDENTIFIER_OFFSET, SEQUENCE_OFFSET } from './message-types.ts';

export const LINK_STATE_CODE = 1;

/** One node's account of its port towards the asker. The names are untrusted text. */
export interface LinkRecord {
  device: string;
  port?: string;
  speedBps?: number;
  loadPercent?: number;
}

export interface LinkStateMessage {
  sequence: number;
  /** Nearest first. Empty in a request, and in the reply of a host without the extension. */
  records: LinkRecord[];
  /** The ordinary echo data. */
  data: Buffer;
}

const FIELD = { end: 0, device: 1, port: 2, bandwidthKbps: 3, load: 4 };
const TERMINATOR_BYTES = 4;
const MAX_TEXT_BYTES = 64;
/** Load travels in hundredths of a percent. */
const FULL_LOAD = 10_000;
/** What fits an Ethernet frame after the IP header. */
const MAX_REPLY_BYTES = { 4: 1480, 6: 1460 };

const paddedSize = (valueBytes: number): number => (2 + valueBytes + 3) & ~3;

function field(type: number, value: Uint8Array): Buffer {
  const bytes = Buffer.alloc(paddedSize(value.length));
  bytes.set([type, value.length, ...value]);
  return bytes;
}

function textField(type: number, text: string): Buffer {
  const value = Buffer.alloc(MAX_TEXT_BYTES);
  return field(type, value.subarray(0, value.write(text)));
}

function numberField(type: number, value: number, byteCount: number): Buffer {
  const bytes = Buffer.alloc(byteCount);
  bytes.writeUIntBE(Math.min(Math.round(value), 256 ** byteCount - 1), 0, byteCount);
  return field(type, bytes);
}

function encodeRecord({ device, port, speedBps, loadPercent }: LinkRecord): Buffer {
  const fields = [textField(FIELD.device, device)];
  if (port !== undefined) fields.push(textField(FIELD.port, port));
  if (speedBps !== undefined) fields.push(numberField(FIELD.bandwidthKbps, speedBps / 1000, 4));
  if (loadPercent !== undefined) {
    fields.push(numberField(FIELD.load, Math.min(loadPercent * 100, FULL_LOAD), 2));
  }
  return Buffer.concat(fields);
}

export function encodeLinkStateRequest(
  family: Family,
  identifier: number,
  sequence: number,
  data: Uint8Array,
): Buffer {
  const request = Buffer.concat([Buffer.alloc(ICMP_HEADER_BYTES + TERMINATOR_BYTES), data]);
  request.set([ECHO_REQUEST[family], LINK_STATE_CODE]);
  request.writeUInt16BE(identifier, IDENTIFIER_OFFSET);
  request.writeUInt16BE(sequence, SEQUENCE_OFFSET);
  writeChecksum(viewOf(request));
  return request;
}

/** Makes a reply with the record ahead of any others; without it, if it would outgrow a frame. */
export function stampLinkState(family: Family, message: Buffer, record: LinkRecord): Buffer {
  const encoded = encodeRecord(record);
  const fits = message.length + encoded.length <= MAX_REPLY_BYTES[family];
  const reply = Buffer.concat([
    message.subarray(0, ICMP_HEADER_BYTES),
    fits ? encoded : Buffer.alloc(0),
    message.subarray(ICMP_HEADER_BYTES),
  ]);
  reply[0] = ECHO_REPLY[family];
  writeChecksum(viewOf(reply));
  return reply;
}

/** False if the field is malformed. Unknown types are skipped. */
function readField(records: LinkRecord[], type: number, value: Buffer): boolean {
  if (type > FIELD.load) return true;
  if (value.length > MAX_TEXT_BYTES) return false;
  if (type === FIELD.device) records.push({ device: value.toString() });
  const record = records.at(-1);
  if (record === undefined) return false;
  if (type === FIELD.port) record.port = value.toString();
  if (type === FIELD.bandwidthKbps) {
    if (value.length !== 4) return false;
    record.speedBps = value.readUInt32BE() * 1000;
  }
  if (type === FIELD.load) {
    if (value.length !== 2 || value.readUInt16BE() > FULL_LOAD) return false;
    record.loadPercent = value.readUInt16BE() / 100;
  }
  return true;
}

/** Undefined for anything malformed. An ICMPv6 checksum covers addresses and is not checked here. */
export function decodeLinkState(family: Family, message: Buffer): LinkStateMessage | undefined {
  if (message.length < ICMP_HEADER_BYTES || message[1] !== LINK_STATE_CODE) return undefined;
  if (family === 4 && internetChecksum(viewOf(message)) !== 0) return undefined;
  const records: LinkRecord[] = [];
  for (let at = ICMP_HEADER_BYTES; at + TERMINATOR_BYTES <= message.length; ) {
    const type = message.readUInt8(at);
    if (type === FIELD.end) {
      const data = message.subarray(at + TERMINATOR_BYTES);
      return { sequence: message.readUInt16BE(SEQUENCE_OFFSET), records, data };
    }
    const valueBytes = message.readUInt8(at + 1);
    if (!readField(records, type, message.subarray(at + 2, at + 2 + valueBytes))) return undefined;
    at += paddedSize(valueBytes);
  }
  return undefined;
}

/** The record with the least spare capacity, of those that give both speed and load. */
export function findBottleneck<Link extends Pick<LinkRecord, 'speedBps' | 'loadPercent'>>(
  links: Link[],
): Link | undefined {
  let tightest: Link | undefined;
  let leastSpareBps = Number.POSITIVE_INFINITY;
  for (const link of links) {
    if (link.speedBps === undefined || link.loadPercent === undefined) continue;
    const spareBps = link.speedBps * (1 - link.loadPercent / 100);
    if (spareBps < leastSpareBps) [tightest, leastSpareBps] = [link, spareBps];
  }
  return tightest;
}

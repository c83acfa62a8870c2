import ipaddr from 'ipaddr.js';
import { viewOf } from '../../bytes.ts';
import type { ConflictOptions } from '../count/conflict-watch.ts';
import { FrameCounter } from '../count/frame-counter.ts';
import { Frame } from '../packet/frame.ts';

export const BROADCAST = 'ff:ff:ff:ff:ff:ff';

export const join = (...parts: Buffer[]): Buffer => Buffer.concat(parts);
export const hex = (text: string): Buffer => Buffer.from(text.replace(/[: ]/g, ''), 'hex');
export const ip = (text: string): Buffer => Buffer.from(ipaddr.parse(text).toByteArray());
export const mac = (host: number): string => `02:00:00:00:00:${host.toString(16).padStart(2, '0')}`;

function unsigned(bytes: number): (...values: number[]) => Buffer {
  return (...values) => {
    const buffer = Buffer.alloc(bytes * values.length);
    for (const [index, value] of values.entries()) buffer.writeUIntBE(value, bytes * index, bytes);
    return buffer;
  };
}
export const u8 = unsigned(1);
export const u16 = unsigned(2);
export const u32 = unsigned(4);

export function ethernet(from: string, to: string, type: number, ...payload: Buffer[]): Buffer {
  return join(hex(to), hex(from), u16(type), ...payload);
}

export interface UdpFields {
  from?: string;
  to?: string;
  fromPort?: number;
  toPort?: number;
  ttl?: number;
  id?: number;
  fragment?: number;
  payload?: Buffer;
}

export function udpOverIpv4(fields: UdpFields = {}): Buffer {
  const { from = '192.0.2.1', to = '192.0.2.2', fromPort = 40_000, toPort = 9_999 } = fields;
  const { ttl = 64, id = 0, fragment = 0, payload = Buffer.alloc(18) } = fields;
  const header = join(u16(0x4500, 28 + payload.length, id, fragment), u8(ttl, 17), u16(0));
  return join(header, ip(from), ip(to), u16(fromPort, toPort, 8 + payload.length, 0), payload);
}

export function ipv6(nextHeader: number, payload: Buffer, from = '2001:db8::1'): Buffer {
  const header = join(u32(0x6000_0000), u16(payload.length), u8(nextHeader, 255));
  return join(header, ip(from), ip('2001:db8::2'), payload);
}

export function udpFrame(from: string, to: string, fields: UdpFields = {}): Buffer {
  return ethernet(from, to, 0x0800, udpOverIpv4(fields));
}

export function arp(
  kind: 'request' | 'reply',
  from: string,
  sender: string,
  target: string,
): Buffer {
  const header = u16(1, 0x0800, 0x0604, kind === 'request' ? 1 : 2);
  const to = kind === 'request' ? BROADCAST : mac(99);
  return ethernet(from, to, 0x0806, header, hex(from), ip(sender), Buffer.alloc(6), ip(target));
}

export function withVlan(frame: Buffer, vlan: number, tagType = 0x8100): Buffer {
  return join(frame.subarray(0, 12), u16(tagType, vlan), frame.subarray(12));
}

export function frameOf(bytes: Uint8Array, timeMs = 0, linkType = 1): Frame {
  const { length } = bytes;
  const fields = { view: viewOf(bytes), end: length, wireBytes: length, timeMs, linkType };
  return Object.assign(new Frame(), fields);
}

export function newCounter(options: Partial<ConflictOptions> = {}): FrameCounter {
  return new FrameCounter({ maxRows: 10_000, top: 10, conflictMemoryMs: 120_000, ...options });
}

/** A big-endian pcap file of Ethernet frames, a millisecond apart. */
export function pcapFile(frames: Buffer[]): Buffer {
  const records = frames.map((frame, index) => {
    const time = u32(1_700_000_000 + Math.floor(index / 1_000), (index % 1_000) * 1_000);
    return join(time, u32(frame.length, frame.length), frame);
  });
  return Buffer.concat([u32(0xa1b2c3d4), u16(2, 4), u32(0, 0, 65_535, 1), ...records]);
}

import { decodeIp } from './network-layer.ts';
import type { Packet } from './packet.ts';
import { decodePayload, decodePpp, FIRST_ETHER_TYPE } from './payload.ts';

const HDLC_ADDRESS_AND_CONTROL = 0xff03;
const CISCO_ADDRESSES = [0x0f00, 0x8f00];
const UNNUMBERED_INFORMATION = 0x03;
/** RFC 2427's protocol ids. That of SNAP comes after a byte of padding. */
const NLPID = { ipv4: 0xcc, ipv6: 0x8e, paddedSnap: 0x0080 } as const;

/** PPP with or without its framing, or Cisco's HDLC. Files do not keep the three apart. */
export function decodeSerial(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 4) return;
  const start = view.getUint16(at);
  if (CISCO_ADDRESSES.includes(start)) decodeTyped(packet, view, at + 2, end);
  else decodePpp(packet, view, start === HDLC_ADDRESS_AND_CONTROL ? at + 2 : at, end);
}

/** With an address of two bytes, in the IETF's encapsulation or in Cisco's. */
export function decodeFrameRelay(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 10) return;
  const protocol = view.getUint8(at + 3);
  if (view.getUint8(at + 2) !== UNNUMBERED_INFORMATION) decodeTyped(packet, view, at + 2, end);
  else if (protocol === NLPID.ipv4 || protocol === NLPID.ipv6) decodeIp(packet, view, at + 4, end);
  else if (view.getUint16(at + 3) === NLPID.paddedSnap) decodeTyped(packet, view, at + 8, end);
}

function decodeTyped(packet: Packet, view: DataView, at: number, end: number): void {
  const type = view.getUint16(at);
  if (type >= FIRST_ETHER_TYPE) decodePayload(packet, type, view, at + 2, end);
}

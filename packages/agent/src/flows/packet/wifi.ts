import { readDestinationMac, readSourceMac } from './macs.ts';
import { ETHER_TYPE, type Packet } from './packet.ts';
import { decodePayload } from './payload.ts';

const HEADER_BYTES = 24;
/** Where the four addresses are. The last is present only between access points. */
const ADDRESS = [4, 10, 16, 24] as const;
/** The first byte of the header. */
const KIND = { versionAndType: 0x0f, data: 0x08, noData: 0x40, qos: 0x80 } as const;
/** Its second byte. */
const CONTROL = { toWire: 1, fromWire: 2, protected: 0x40, order: 0x80 } as const;
const SNAP_SAPS = 0xaaaa;

/** IEEE 802.11. Only data frames are read: a beacon is no broadcast that a network has to carry. */
export function decodeWifi(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < HEADER_BYTES) return;
  const kind = view.getUint8(at);
  if ((kind & KIND.versionAndType) !== KIND.data) return;
  const control = view.getUint8(at + 1);
  const [toWire, fromWire] = [control & CONTROL.toWire, control & CONTROL.fromWire];
  let headerBytes = toWire && fromWire ? HEADER_BYTES + 6 : HEADER_BYTES;
  if (end - at < headerBytes) return;
  readDestinationMac(packet, view, at + ADDRESS[toWire ? 2 : 0]);
  const viaAccessPoint = ADDRESS[toWire ? 3 : 2];
  readSourceMac(packet, view, at + (fromWire ? viaAccessPoint : ADDRESS[1]));
  if (kind & KIND.noData || control & CONTROL.protected) return;

  if (kind & KIND.qos) headerBytes += control & CONTROL.order ? 6 : 2;
  // Some drivers pad the header to whole words.
  const isPadded = end - at >= headerBytes + 2 && view.getUint16(at + headerBytes) !== SNAP_SAPS;
  if (isPadded) headerBytes += headerBytes % 4;
  decodePayload(packet, ETHER_TYPE.llc, view, at + headerBytes, end);
}

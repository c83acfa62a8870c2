import { FLAG, type Packet } from './packet.ts';

export function readDestinationMac(packet: Packet, view: DataView, at: number): void {
  if ((view.getUint8(at) & 1) === 0) return;
  const toAll = view.getInt32(at) === -1 && view.getInt16(at + 4) === -1;
  packet.flags |= toAll ? FLAG.broadcast : FLAG.multicast;
}

/** Loopback devices send from an all-zero MAC, which names nobody. */
export function readSourceMac(packet: Packet, view: DataView, at: number): void {
  packet.macHigh = view.getUint16(at);
  packet.macLow = view.getInt32(at + 2);
  if ((packet.macHigh | packet.macLow) !== 0) packet.flags |= FLAG.hasMac;
}

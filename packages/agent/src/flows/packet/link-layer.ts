import { LINK } from './link-types.ts';
import { readDestinationMac, readSourceMac } from './macs.ts';
import { decodeIp } from './network-layer.ts';
import { FLAG, type Packet } from './packet.ts';
import { decodePayload, decodePppoe, FIRST_ETHER_TYPE } from './payload.ts';
import { decodeFrameRelay, decodeSerial } from './serial-links.ts';
import { decodeWifi } from './wifi.ts';

const COOKED_BROADCAST = 1;
const COOKED_MULTICAST = 2;
const COOKED_LLC = 4;
const NFLOG_PAYLOAD = 9;
const MAX_NFLOG_FIELDS = 32;

/** Fills `packet` from the bytes `at` to `end`. It leaves out what it cannot read. */
export function decodeFrame(
  packet: Packet,
  linkType: number,
  view: DataView,
  at: number,
  end: number,
): void {
  packet.reset();
  if (linkType === LINK.ethernet) decodeEthernet(packet, view, at, end);
  else decodeOtherLink(packet, linkType, view, at, end);
  packet.seal();
}

function decodeEthernet(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 6) return;
  readDestinationMac(packet, view, at);
  if (end - at < 14) return;
  readSourceMac(packet, view, at + 6);
  decodePayload(packet, view.getUint16(at + 12), view, at + 14, end);
}

function decodeOtherLink(
  packet: Packet,
  linkType: number,
  view: DataView,
  at: number,
  end: number,
): void {
  switch (linkType) {
    case LINK.linuxSll:
      if (end - at < 16) return;
      if (view.getUint16(at + 4) === 6) readSourceMac(packet, view, at + 6);
      decodeCooked(packet, view.getUint16(at), view.getUint16(at + 14), view, at + 16, end);
      return;
    case LINK.linuxSll2:
      if (end - at < 20) return;
      if (view.getUint8(at + 11) === 6) readSourceMac(packet, view, at + 12);
      decodeCooked(packet, view.getUint8(at + 10), view.getUint16(at), view, at + 20, end);
      return;
    case LINK.ppp:
    case LINK.pppSerial:
    case LINK.ciscoHdlc:
      decodeSerial(packet, view, at, end);
      return;
    case LINK.pppWithDirection:
      decodeSerial(packet, view, at + 1, end);
      return;
    case LINK.pppoe:
      decodePppoe(packet, view, at, end);
      return;
    case LINK.frameRelay:
      decodeFrameRelay(packet, view, at, end);
      return;
    case LINK.wifi:
      decodeWifi(packet, view, at, end);
      return;
    case LINK.radiotap:
      if (end - at >= 4) decodeWifi(packet, view, at + view.getUint16(at + 2, true), end);
      return;
    case LINK.ppi:
      decodePpi(packet, view, at, end);
      return;
    case LINK.nflog:
      decodeNflog(packet, view, at + 4, end);
      return;
    case LINK.null:
    case LINK.loop:
      // The address family before it differs between systems in both value and byte order.
      decodeIp(packet, view, at + 4, end);
      return;
    case LINK.rawIp:
    case LINK.rawIpOfLinux:
    case LINK.rawIpOfOpenBsd:
    case LINK.ipv4:
    case LINK.ipv6:
      decodeIp(packet, view, at, end);
  }
}

function decodeCooked(
  packet: Packet,
  packetType: number,
  protocol: number,
  view: DataView,
  at: number,
  end: number,
): void {
  if (packetType === COOKED_BROADCAST) packet.flags |= FLAG.broadcast;
  if (packetType === COOKED_MULTICAST) packet.flags |= FLAG.multicast;
  if (protocol >= FIRST_ETHER_TYPE || protocol === COOKED_LLC) {
    decodePayload(packet, protocol, view, at, end);
  }
}

function decodePpi(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 8) return;
  const linkType = view.getUint32(at + 4, true);
  const start = at + view.getUint16(at + 2, true);
  if (linkType === LINK.ethernet) decodeEthernet(packet, view, start, end);
  else if (linkType !== LINK.ppi) decodeOtherLink(packet, linkType, view, start, end);
}

/** Fields are in the byte order of the capturing machine. Their types are small, which shows it. */
function decodeNflog(packet: Packet, view: DataView, start: number, end: number): void {
  let at = start;
  for (let fields = 0; fields < MAX_NFLOG_FIELDS && end - at >= 4; fields++) {
    const littleEndian = view.getUint8(at + 2) !== 0;
    if (view.getUint16(at + 2, littleEndian) === NFLOG_PAYLOAD) {
      decodeIp(packet, view, at + 4, end);
      return;
    }
    at += (view.getUint16(at, littleEndian) + 3) & ~3;
  }
}

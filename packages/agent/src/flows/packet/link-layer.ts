import { decodeArp } from './neighbor-claims.ts';
import { decodeIp, decodeIpv4, decodeIpv6 } from './network-layer.ts';
import { ETHER_TYPE, FLAG, type Packet } from './packet.ts';

/** Link-layer header types, numbered as in capture files. */
export const LINK = {
  null: 0,
  ethernet: 1,
  /** Some systems write their own number for raw IP into files. */
  rawIpOfLinux: 12,
  rawIpOfOpenBsd: 14,
  rawIp: 101,
  loop: 108,
  linuxSll: 113,
  ipv4: 228,
  ipv6: 229,
  linuxSll2: 276,
} as const;

const MAX_TAGS = 8;
const MAX_LABELS = 16;
const FIRST_ETHER_TYPE = 0x600;
const MPLS_UNICAST = 0x8847;
const MPLS_MULTICAST = 0x8848;
const PPPOE_SESSION = 0x8864;
const PPP_IPV4 = 0x21;
const PPP_IPV6 = 0x57;
const SAP = { stp: 0x42, snap: 0xaa, osi: 0xfe } as const;
const CISCO_OUI = 0x00000c;
const CISCO_CDP = 0x2000;
const CISCO_PVST = 0x010b;
const COOKED_BROADCAST = 1;
const COOKED_MULTICAST = 2;
const COOKED_LLC = 4;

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
  if (view.getUint8(at) & 1) {
    const toAll = view.getInt32(at) === -1 && view.getInt16(at + 4) === -1;
    packet.flags |= toAll ? FLAG.broadcast : FLAG.multicast;
  }
  if (end - at < 14) return;
  readMac(packet, view, at + 6);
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
      if (view.getUint16(at + 4) === 6) readMac(packet, view, at + 6);
      decodeCooked(packet, view.getUint16(at), view.getUint16(at + 14), view, at + 16, end);
      return;
    case LINK.linuxSll2:
      if (end - at < 20) return;
      if (view.getUint8(at + 11) === 6) readMac(packet, view, at + 12);
      decodeCooked(packet, view.getUint8(at + 10), view.getUint16(at), view, at + 20, end);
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

/** Loopback devices send from an all-zero MAC, which names nobody. */
function readMac(packet: Packet, view: DataView, at: number): void {
  packet.macHigh = view.getUint16(at);
  packet.macLow = view.getInt32(at + 2);
  if ((packet.macHigh | packet.macLow) !== 0) packet.flags |= FLAG.hasMac;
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

function isVlanTag(type: number): boolean {
  return type === 0x8100 || type === 0x88a8 || type === 0x9100;
}

function decodePayload(
  packet: Packet,
  outerType: number,
  view: DataView,
  start: number,
  end: number,
): void {
  let type = outerType;
  let at = start;
  for (let tags = 0; isVlanTag(type) && tags < MAX_TAGS && end - at >= 4; tags++) {
    packet.vlan = ((packet.vlan << 12) | (view.getUint16(at) & 0xfff)) & 0xffffff;
    type = view.getUint16(at + 2);
    at += 4;
  }
  if (type < FIRST_ETHER_TYPE) {
    type = llcProtocol(view, at, end);
    at += 8;
  }
  packet.etherType = type;
  if (type === ETHER_TYPE.ipv4) decodeIpv4(packet, view, at, end);
  else if (type === ETHER_TYPE.ipv6) decodeIpv6(packet, view, at, end);
  else if (type === ETHER_TYPE.arp) decodeArp(packet, view, at, end);
  else if (type === MPLS_UNICAST || type === MPLS_MULTICAST) decodeMpls(packet, view, at, end);
  else if (type === PPPOE_SESSION) decodePppoe(packet, view, at, end);
}

function llcProtocol(view: DataView, at: number, end: number): number {
  if (end - at < 3) return ETHER_TYPE.llc;
  const accessPoint = view.getUint8(at);
  if (accessPoint === SAP.stp) return ETHER_TYPE.stp;
  if (accessPoint === SAP.osi) return ETHER_TYPE.isis;
  if (accessPoint !== SAP.snap || end - at < 8) return ETHER_TYPE.llc;
  const vendor = view.getUint32(at + 2) & 0xffffff;
  const protocol = view.getUint16(at + 6);
  if (vendor === 0 && protocol >= FIRST_ETHER_TYPE) return protocol;
  if (vendor === CISCO_OUI && protocol === CISCO_CDP) return ETHER_TYPE.cdp;
  if (vendor === CISCO_OUI && protocol === CISCO_PVST) return ETHER_TYPE.stp;
  return ETHER_TYPE.llc;
}

function decodeMpls(packet: Packet, view: DataView, start: number, end: number): void {
  const last = Math.min(end, start + 4 * MAX_LABELS) - 4;
  for (let at = start; at <= last; at += 4) {
    const bottomOfStack = view.getUint8(at + 2) & 1;
    if (bottomOfStack) {
      decodeCarriedIp(packet, view, at + 4, end);
      return;
    }
  }
}

function decodePppoe(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 8) return;
  const protocol = view.getUint16(at + 6);
  if (protocol === PPP_IPV4 || protocol === PPP_IPV6) decodeCarriedIp(packet, view, at + 8, end);
}

/** The hop count of a carried packet says nothing about the MAC that carries it. */
function decodeCarriedIp(packet: Packet, view: DataView, at: number, end: number): void {
  decodeIp(packet, view, at, end);
  packet.flags &= ~(FLAG.firstHop | FLAG.announced);
  packet.claim = 'none';
}

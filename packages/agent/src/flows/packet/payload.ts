// What an EtherType announces, on whichever link it stands.
import { decodeArp } from './neighbor-claims.ts';
import { decodeIp, decodeIpv4, decodeIpv6 } from './network-layer.ts';
import { ETHER_TYPE, FLAG, type Packet } from './packet.ts';

const MAX_TAGS = 8;
const MAX_LABELS = 16;
export const FIRST_ETHER_TYPE = 0x600;
const VLAN_TAG = 0x8100;
const VLAN_BYTES = 4;
/** Mirror ports of fabric extenders and TrustSec links show these three. */
const VN_TAG = 0x8926;
const PORT_EXTENDER_TAG = 0x893f;
const CISCO_METADATA = 0x8909;
const MPLS_UNICAST = 0x8847;
const MPLS_MULTICAST = 0x8848;
const PPPOE_SESSION = 0x8864;
const PPPOE_HEADER_BYTES = 6;
const PPP_IPV4 = 0x21;
const PPP_IPV6 = 0x57;
const PPP_MPLS = 0x281;
const SAP = { stp: 0x42, snap: 0xaa, osi: 0xfe } as const;
const CISCO_OUI = 0x00000c;
const CISCO_CDP = 0x2000;
const CISCO_PVST = 0x010b;

/** How much follows a tag's type, up to and with the next type; 0 for what is no tag. */
function tagBytes(type: number): number {
  if (type < VLAN_TAG) return 0;
  if (type === VLAN_TAG || type === 0x88a8 || type === 0x9100 || type === 0x9200) return VLAN_BYTES;
  if (type === VN_TAG) return 6;
  return type === PORT_EXTENDER_TAG || type === CISCO_METADATA ? 8 : 0;
}

export function decodePayload(
  packet: Packet,
  outerType: number,
  view: DataView,
  start: number,
  end: number,
): void {
  let type = outerType;
  let at = start;
  for (let tags = 0; tags < MAX_TAGS; tags++) {
    const bytes = tagBytes(type);
    if (bytes === 0 || end - at < bytes) break;
    if (bytes === VLAN_BYTES) {
      packet.vlan = ((packet.vlan << 12) | (view.getUint16(at) & 0xfff)) & 0xffffff;
    }
    at += bytes;
    type = view.getUint16(at - 2);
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

export function decodePppoe(packet: Packet, view: DataView, at: number, end: number): void {
  decodePpp(packet, view, at + PPPOE_HEADER_BYTES, end);
}

/** From the protocol field on, which may be compressed to its odd second byte (RFC 1661). */
export function decodePpp(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 2) return;
  const isCompressed = view.getUint8(at) & 1;
  const protocol = isCompressed ? view.getUint8(at) : view.getUint16(at);
  const next = at + (isCompressed ? 1 : 2);
  if (protocol === PPP_IPV4 || protocol === PPP_IPV6) decodeCarriedIp(packet, view, next, end);
  else if (protocol === PPP_MPLS) decodeMpls(packet, view, next, end);
}

/** The hop count of a carried packet says nothing about the MAC that carries it. */
function decodeCarriedIp(packet: Packet, view: DataView, at: number, end: number): void {
  decodeIp(packet, view, at, end);
  packet.flags &= ~(FLAG.firstHop | FLAG.announced);
  packet.claim = 'none';
}

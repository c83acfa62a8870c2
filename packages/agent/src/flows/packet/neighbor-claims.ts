import { copyAddress, copyIpv4, copyIpv6, isUnspecified, macNumber } from './addresses.ts';
import { ETHER_TYPE, FLAG, KEY, type Packet } from './packet.ts';

const ARP_REQUEST = 1;
const ARP_REPLY = 2;
const ARP_ETHERNET_AND_IPV4_LENGTHS = 0x0604;
const NEIGHBOR_SOLICITATION = 135;
const NEIGHBOR_ADVERTISEMENT = 136;
const SOLICITED = 0x40;
const OVERRIDE = 0x20;
const TARGET_LINK_ADDRESS_OPTION = 0x0201;

function macAt(view: DataView, at: number): number {
  return macNumber(view.getUint16(at), view.getInt32(at + 2));
}

/** RFC 826. A probe (RFC 5227) has no sender address and so claims nothing. */
export function decodeArp(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 28 || view.getUint16(at + 2) !== ETHER_TYPE.ipv4) return;
  if (view.getUint16(at + 4) !== ARP_ETHERNET_AND_IPV4_LENGTHS) return;
  const operation = view.getUint16(at + 6);
  const sender = view.getInt32(at + 14);
  if (sender === 0 || (operation !== ARP_REQUEST && operation !== ARP_REPLY)) return;

  copyIpv4(view, at + 14, packet.key, KEY.source);
  copyIpv4(view, at + 14, packet.claimedIp, 0);
  packet.claimedMac = macAt(view, at + 8);
  packet.flags |= FLAG.hasSource;
  const announces = operation === ARP_REQUEST || sender === view.getInt32(at + 24);
  packet.claim = announces ? 'announcement' : 'answer';
  if (announces) packet.flags |= FLAG.announced;
}

/** RFC 4861. Proxies and anycast addresses advertise without the override flag (7.2.8). */
export function decodeNeighborDiscovery(
  packet: Packet,
  view: DataView,
  at: number,
  end: number,
): void {
  if (end - at < 24 || !(packet.flags & FLAG.hasMac)) return;
  const type = view.getUint8(at);
  if (type === NEIGHBOR_SOLICITATION && !isUnspecified(packet.key, KEY.source)) {
    copyAddress(packet.key, KEY.source, packet.claimedIp, 0);
    packet.claimedMac = macNumber(packet.macHigh, packet.macLow);
    packet.claim = 'announcement';
    packet.flags |= FLAG.announced;
  } else if (type === NEIGHBOR_ADVERTISEMENT && view.getUint8(at + 4) & OVERRIDE) {
    copyIpv6(view, at + 8, packet.claimedIp, 0);
    const namesMac = end - at >= 32 && view.getUint16(at + 24) === TARGET_LINK_ADDRESS_OPTION;
    packet.claimedMac = namesMac ? macAt(view, at + 26) : macNumber(packet.macHigh, packet.macLow);
    packet.claim = view.getUint8(at + 4) & SOLICITED ? 'answer' : 'announcement';
  }
}

import { copyIpv6 } from './addresses.ts';
import { decodeNeighborDiscovery } from './neighbor-claims.ts';
import {
  carriesPorts,
  ETHER_TYPE,
  FLAG,
  IPV4_MAPPED,
  KEY,
  type Packet,
  PROTOCOL,
} from './packet.ts';

const MAX_EXTENSION_HEADERS = 12;
const FRAGMENT_HEADER = 44;
const AUTHENTICATION_HEADER = 51;
/** Hop-by-hop, routing, fragment, authentication, destination, HIP and shim6. */
const EXTENSION_HEADERS = new Set([0, 43, FRAGMENT_HEADER, AUTHENTICATION_HEADER, 60, 139, 140]);
const IPV4_MORE_FRAGMENTS = 0x2000;
const IPV4_FRAGMENT_OFFSET = 0x1fff;

/** Pairs of datagram identity and ports, from first fragments, for the fragments that follow. */
const FRAGMENT_SLOTS = 1024;
const firstFragments = new Int32Array(2 * FRAGMENT_SLOTS);

/** For links that do not say which version of IP they carry. */
export function decodeIp(packet: Packet, view: DataView, at: number, end: number): void {
  if (at >= end) return;
  const version = view.getUint8(at) >> 4;
  if (version === 4) decodeIpv4(packet, view, at, end);
  else if (version === 6) decodeIpv6(packet, view, at, end);
}

/**
 * Hosts start the hop count at 64, 128 or 255. For group traffic they also use small counts,
 * and routers seldom forward that at all.
 */
function isFirstHop(hopsLeft: number, flags: number): boolean {
  if (hopsLeft === 64 || hopsLeft === 128 || hopsLeft === 255) return true;
  if (flags & FLAG.broadcast) return hopsLeft <= 32;
  return (flags & FLAG.multicast) !== 0 && hopsLeft <= 4;
}

export function decodeIpv4(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 20) return;
  const versionAndLength = view.getUint8(at);
  if (versionAndLength < 0x45 || versionAndLength > 0x4f) return;
  const key = packet.key;
  const protocol = view.getUint8(at + 9);
  const destination = view.getInt32(at + 16);
  key[KEY.source + 2] = IPV4_MAPPED;
  key[KEY.source + 3] = view.getInt32(at + 12);
  key[KEY.destination + 2] = IPV4_MAPPED;
  key[KEY.destination + 3] = destination;
  packet.etherType = ETHER_TYPE.ipv4;
  packet.flags |= FLAG.isIp | FLAG.hasSource | protocol;
  const neverRouted = destination === -1 || destination >>> 8 === 0xe00000;
  if (neverRouted || isFirstHop(view.getUint8(at + 8), packet.flags)) packet.flags |= FLAG.firstHop;

  const fragment = view.getUint16(at + 6);
  if (fragment & IPV4_FRAGMENT_OFFSET) {
    recallPorts(packet, view.getUint16(at + 4));
    return;
  }
  readPorts(packet, protocol, view, at + 4 * (versionAndLength & 0xf), end);
  if (fragment & IPV4_MORE_FRAGMENTS) rememberPorts(packet, view.getUint16(at + 4));
}

export function decodeIpv6(packet: Packet, view: DataView, at: number, end: number): void {
  if (end - at < 40 || view.getUint8(at) >> 4 !== 6) return;
  copyIpv6(view, at + 8, packet.key, KEY.source);
  copyIpv6(view, at + 24, packet.key, KEY.destination);
  packet.etherType = ETHER_TYPE.ipv6;
  packet.flags |= FLAG.isIp | FLAG.hasSource;
  const neverRouted = view.getUint16(at + 8) === 0xfe80 || view.getUint16(at + 24) === 0xff02;
  if (neverRouted || isFirstHop(view.getUint8(at + 7), packet.flags)) packet.flags |= FLAG.firstHop;
  walkHeaderChain(packet, view.getUint8(at + 6), view, at + 40, end);
}

function walkHeaderChain(
  packet: Packet,
  firstHeader: number,
  view: DataView,
  start: number,
  end: number,
): void {
  let protocol = firstHeader;
  let at = start;
  let fragmentAt = -1;
  for (let count = 0; count < MAX_EXTENSION_HEADERS; count++) {
    if (!EXTENSION_HEADERS.has(protocol) || end - at < 8) break;
    const header = protocol;
    protocol = view.getUint8(at);
    if (header === FRAGMENT_HEADER) {
      fragmentAt = at;
      if (view.getUint16(at + 2) >> 3 !== 0) {
        packet.flags |= protocol;
        recallPorts(packet, view.getInt32(at + 4));
        return;
      }
    }
    at += extensionBytes(header, view.getUint8(at + 1));
  }
  packet.flags |= protocol;
  if (protocol === PROTOCOL.icmpv6) decodeNeighborDiscovery(packet, view, at, end);
  readPorts(packet, protocol, view, at, end);
  if (fragmentAt >= 0) rememberPorts(packet, view.getInt32(fragmentAt + 4));
}

function extensionBytes(header: number, lengthField: number): number {
  if (header === FRAGMENT_HEADER) return 8;
  return header === AUTHENTICATION_HEADER ? 4 * (lengthField + 2) : 8 * (lengthField + 1);
}

function readPorts(
  packet: Packet,
  protocol: number,
  view: DataView,
  at: number,
  end: number,
): void {
  if (!carriesPorts(protocol) || end - at < 4) return;
  packet.key[KEY.ports] = view.getInt32(at);
  packet.flags |= FLAG.hasPorts;
  packet.transportAt = at;
}

/** Never 0, which marks an empty slot. */
function datagramIdentity(packet: Packet, id: number): number {
  let identity = id ^ (packet.flags << 24);
  for (let word = KEY.source; word < KEY.words; word++) {
    identity = Math.imul(identity ^ (identity >>> 15), 0x9e3779b1) ^ (packet.key[word] as number);
  }
  return Math.imul(identity, 0x85ebca6b) | 1;
}

function fragmentSlot(identity: number): number {
  return 2 * ((identity >>> 16) % FRAGMENT_SLOTS);
}

function rememberPorts(packet: Packet, id: number): void {
  if (!(packet.flags & FLAG.hasPorts)) return;
  const identity = datagramIdentity(packet, id);
  const slot = fragmentSlot(identity);
  firstFragments[slot] = identity;
  firstFragments[slot + 1] = packet.key[KEY.ports] as number;
}

function recallPorts(packet: Packet, id: number): void {
  const identity = datagramIdentity(packet, id);
  const slot = fragmentSlot(identity);
  packet.flags |= FLAG.laterFragment;
  if (firstFragments[slot] !== identity) return;
  packet.key[KEY.ports] = firstFragments[slot + 1] as number;
  packet.flags |= FLAG.hasPorts;
}

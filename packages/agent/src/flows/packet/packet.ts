/** Where each part of a flow's identity lies in `Packet.key`, in 32-bit words. */
export const KEY = {
  flags: 0,
  /** The EtherType in the upper half, the first two bytes of the source MAC in the lower. */
  typeAndMacHigh: 1,
  macLow: 2,
  /** The source port in the upper half, the destination port in the lower. */
  ports: 3,
  /** Addresses take four words each. IPv4 is held in its IPv6-mapped form. */
  source: 4,
  destination: 8,
  words: 12,
} as const;

/** The bits of `KEY.flags`. */
export const FLAG = {
  protocolMask: 0xff,
  broadcast: 1 << 8,
  multicast: 1 << 9,
  hasMac: 1 << 10,
  /** Set for IP, and for ARP, whose sender address is then the source. */
  hasSource: 1 << 11,
  isIp: 1 << 12,
  hasPorts: 1 << 13,
  /** A later fragment. Any ports are those of the first fragment. */
  laterFragment: 1 << 14,
  /** No router seems to have forwarded it, so the source address is the MAC's own. */
  firstHop: 1 << 15,
  /** The MAC gave the source address as its own in ARP or neighbour discovery. */
  announced: 1 << 16,
} as const;

/** Values below 0x600 are lengths on the wire, so they are free to name the LLC protocols. */
export const ETHER_TYPE = {
  undecoded: 0,
  llc: 1,
  stp: 2,
  cdp: 3,
  isis: 4,
  ipv4: 0x0800,
  arp: 0x0806,
  ipv6: 0x86dd,
} as const;

export const PROTOCOL = { tcp: 6, udp: 17, icmpv6: 58, sctp: 132 } as const;

export const IPV4_MAPPED = 0xffff;

/** A host either gives an address as its own, or answers for it, which a proxy does as well. */
export type ClaimKind = 'none' | 'announcement' | 'answer';

/** The headers of one packet. Decoders overwrite one instance, so that decoding never allocates. */
export class Packet {
  readonly key: Int32Array = new Int32Array(KEY.words);
  flags = 0;
  etherType = 0;
  macHigh = 0;
  macLow = 0;
  /** Up to two VLAN ids, twelve bits each; 0 when untagged. */
  vlan = 0;
  /** Where the transport header begins in the buffer, when there are ports. */
  transportAt = 0;
  claim: ClaimKind = 'none';
  /** The claimed address, and the MAC that it is claimed for. */
  readonly claimedIp: Int32Array = new Int32Array(4);
  claimedMac = 0;

  reset(): void {
    const key = this.key;
    for (let word = KEY.ports; word < KEY.words; word++) key[word] = 0;
    this.flags = 0;
    this.etherType = ETHER_TYPE.undecoded;
    this.macHigh = 0;
    this.macLow = 0;
    this.vlan = 0;
    this.claim = 'none';
  }

  /** Completes `key` from the fields. */
  seal(): void {
    this.key[KEY.flags] = this.flags;
    this.key[KEY.typeAndMacHigh] = (this.etherType << 16) | this.macHigh;
    this.key[KEY.macLow] = this.macLow;
  }
}

export function carriesPorts(protocol: number): boolean {
  return protocol === PROTOCOL.tcp || protocol === PROTOCOL.udp || protocol === PROTOCOL.sctp;
}

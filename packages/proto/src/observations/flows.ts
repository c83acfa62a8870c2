/** The traffic of one segment in one window. Totals are exact even when the tables overflow. */
export interface FlowWindow {
  segment: string;
  /** Flow export (`netflow`, `sflow`) gives estimates, scaled by the sampling rate. */
  source: 'capture' | 'netflow' | 'sflow';
  durationMs: number;
  packets: number;
  bytes: number;
  broadcast: number;
  multicast: number;
  /** Packets lost before they were counted. Above zero, the totals are incomplete. */
  dropped: number;
  /** Packets that are in the totals but found no room in a table. */
  overflow: number;
  /** The first few senders by each of packets, bytes, broadcast and multicast. */
  topHosts: HostTraffic[];
  topServices: ServiceTraffic[];
  entropy: FeatureEntropy[];
  /**
   * Broadcast and multicast frames that kept coming round, as in a bridge loop. It is 0 for one
   * host's flood and for a mirror's duplicates, and absent for flow export.
   */
  repeatedFrames?: number;
  /** How many source MACs those frames have: 0, or at least 2. */
  repeatedSources?: number;
  addressConflicts: AddressConflict[];
}

/** What one host sent. */
export interface HostTraffic {
  mac?: string;
  ip?: string;
  packets: number;
  bytes: number;
  broadcast: number;
  multicast: number;
}

export interface ServiceTraffic {
  /** A well-known name (`smtp`, `arp`), or protocol and port (`udp/9999`). */
  service: string;
  packets: number;
  bytes: number;
}

export interface FeatureEntropy {
  feature: 'srcIp' | 'dstIp' | 'srcPort' | 'dstPort';
  /** Shannon entropy of the packet counts. */
  bits: number;
  distinct: number;
  packets: number;
  approximate: boolean;
}

/** One IP address that several MAC addresses keep claiming as their own. */
export interface AddressConflict {
  ip: string;
  macs: string[];
}

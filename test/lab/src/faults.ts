/** A link's two sides: names of nodes or, where they have several links, `NODE:PORT`. */
export type Between = readonly [string, string];

/** Lasts until it is switched off. */
export type StateFault =
  /** The node drops every packet. Its links stay up. */
  | { kind: 'node-down'; node: string }
  /** The node loses power: its links lose their carrier. */
  | { kind: 'node-off'; node: string }
  /** Both ends lose their carrier and stay administratively up. */
  | { kind: 'link-cut'; between: Between }
  /** The link drops every packet and keeps its carrier. */
  | { kind: 'link-silent'; between: Between }
  | { kind: 'snmpd-stopped'; node: string };

export interface BroadcastFlood {
  kind: 'broadcast-flood';
  node: string;
  /** The UDP port; 137 (NetBIOS names) by default. */
  port?: number;
  pps?: number;
}

/** A cable between two new ports of one switch, `loop-a` and `loop-b`. */
export interface BridgeLoop {
  kind: 'bridge-loop';
  node: string;
  /** Of each direction. */
  rateBps?: number;
  /** The switch learns addresses on the loop, as a real one does, and so cuts hosts off. */
  learning?: boolean;
}

/** `node` takes the address of `victim` as well, and both announce it every second. */
export interface DuplicateAddress {
  kind: 'duplicate-address';
  node: string;
  victim: string;
}

/** One flow from `node` to a listener on `to`. */
export interface Load {
  kind: 'load';
  node: string;
  to: string;
  protocol: 'tcp' | 'udp';
  port: number;
  /** Of payload. TCP sends less where the path takes less. */
  rateBps: number;
  /** The payload of a UDP packet; 1,200 by default. */
  packetBytes?: number;
}

/** Small UDP packets to one port of `to` after another. */
export interface PortScan {
  kind: 'port-scan';
  node: string;
  to: string;
  pps?: number;
}

/** Also ends by itself, after `seconds`. */
export type TrafficFault = (BroadcastFlood | BridgeLoop | DuplicateAddress | Load | PortScan) & {
  seconds?: number;
};

export type Fault = StateFault | TrafficFault;

export const FAULT_LIMITS = {
  defaultSeconds: 120,
  maxSeconds: 600,
  maxPps: 50_000,
  maxRateBps: 200_000_000,
  maxLoopRateBps: 10_000_000,
};

export function withinLimit(what: string, value: number, max: number): number {
  if (value > 0 && value <= max) return value;
  throw new Error(`${what} must be above 0 and at most ${max}, not ${value}`);
}

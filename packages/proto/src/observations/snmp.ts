import type { MetricTable } from './metric-table.ts';

/** `refused` is an answer (bad credentials, access denied), so it proves the device is alive. */
export type PollStatus = 'ok' | 'timeout' | 'refused' | 'undecodable' | 'local-error';

/** One poll of one device. A `timeout` is reported only after retries. */
export interface SnmpPoll {
  device: string;
  status: PollStatus;
  problem?: string;
  uptimeTicks?: number;
  /**
   * Raw counters and gauges. Table `interface` has one row per port name, with at least the
   * gauges `operStatus` and `adminStatus` (IF-MIB numbers) and `speedBps`.
   */
  tables: MetricTable[];
  /** Present on the polls that read the slow-changing tables. */
  facts?: DeviceFacts;
  /** Faults of the device's SNMP agent that the poller works around. */
  quirks: string[];
}

export type FactTable = 'ports' | 'addresses' | 'neighbors' | 'arp' | 'forwarding';

/**
 * What a device knows of itself and its surroundings. Every `interface` is a `Port.name`, and is
 * absent when the device does not say. MAC addresses are lower case with colons.
 */
export interface DeviceFacts {
  sysName?: string;
  sysDescr?: string;
  chassisId?: string;
  /** Whether it forwards IP packets. */
  routes?: boolean;
  ports: Port[];
  addresses: PortAddress[];
  neighbors: Neighbor[];
  arp: ArpEntry[];
  forwarding: ForwardingEntry[];
  /** Tables that failed or were cut off: a row absent from them proves nothing. */
  incomplete: FactTable[];
}

export interface Port {
  index: number;
  /** Unique within the device, and stable when indexes are renumbered. */
  name: string;
  alias?: string;
  /** IANAifType. */
  type?: number;
  mac?: string;
  speedBps?: number;
  /** The aggregate that this port is a member of. */
  parent?: string;
}

export interface PortAddress {
  ip: string;
  prefixLength?: number;
  interface?: string;
}

export interface Neighbor {
  protocol: 'lldp' | 'cdp';
  /** The local port. */
  interface?: string;
  sysName?: string;
  chassisId?: string;
  portId?: string;
  portDescription?: string;
  /** The neighbour's management addresses. */
  addresses: string[];
}

export interface ArpEntry {
  ip: string;
  mac: string;
  interface?: string;
}

export interface ForwardingEntry {
  mac: string;
  interface?: string;
  vlan?: number;
}

export interface Trap {
  device: string;
  oid: string;
  name: 'linkDown' | 'linkUp' | 'coldStart' | 'warmStart' | 'authenticationFailure' | 'other';
  interface?: string;
  values: { oid: string; value: string }[];
}

/** IF-MIB's names for ifOperStatus and ifAdminStatus, by number. */
export const PORT_STATUS_NAMES: readonly (string | undefined)[] = [
  undefined,
  'up',
  'down',
  'testing',
  'unknown',
  'dormant',
  'notPresent',
  'lowerLayerDown',
];

export interface UptimeReading {
  timeMs: number;
  uptimeTicks?: number | undefined;
}

/**
 * `steady` is a step that matches the time passed, even across the wrap after 497 days. `jumped`
 * went back without being a restart, as when another member of a cluster answers.
 */
export type UptimeStep = 'steady' | 'restarted' | 'jumped' | 'unknown';

const UPTIME_SLACK_SECONDS = 5;

export function uptimeAdvanceSeconds(beforeTicks: number, afterTicks: number): number {
  return ((afterTicks - beforeTicks) >>> 0) / 100;
}

/** An uptime that rose, but by too little, is a restart too. */
export function compareUptimes(before: UptimeReading, after: UptimeReading): UptimeStep {
  if (before.uptimeTicks === undefined || after.uptimeTicks === undefined) return 'unknown';
  if (before.uptimeTicks === after.uptimeTicks) return 'unknown';
  const passedSeconds = (after.timeMs - before.timeMs) / 1_000;
  const advanceSeconds = uptimeAdvanceSeconds(before.uptimeTicks, after.uptimeTicks);
  const slackSeconds = Math.max(UPTIME_SLACK_SECONDS, passedSeconds / 100);
  if (Math.abs(advanceSeconds - passedSeconds) <= slackSeconds) return 'steady';
  if (after.uptimeTicks / 100 <= passedSeconds + UPTIME_SLACK_SECONDS) return 'restarted';
  return after.uptimeTicks < before.uptimeTicks ? 'jumped' : 'unknown';
}

import type { Catalog } from '../pipeline/catalog.ts';
import type { NetworkSymptom, PortState, SnmpCondition } from './symptoms.ts';

export const DEVICES_MAP = 'reachability.devices';

export interface PingStatus {
  agent: string;
  reachable: boolean;
  sinceMs: number;
  error?: { reason: string; from?: string };
}

export interface PortStatus {
  name: string;
  state: PortState;
  source: 'snmp' | 'trap';
  sinceMs: number;
  /** When the deciding stage learned of it. */
  noticedMs: number;
  /** It has been down since the device's first poll. */
  neverUp?: boolean;
}

/** The latest word on one device. */
export interface DeviceStatus {
  pings: PingStatus[];
  snmp?: SnmpCondition & { agent: string; sinceMs: number; noticedMs: number };
  /** Ports that are not up, and those that came up with the latest changes. */
  ports: PortStatus[];
  everAnswered: boolean;
  /** When the deciding stage last learned that an agent lost it, and that it came back. */
  lostMs?: number;
  recoveredMs?: number;
}

export type DeviceSymptom = Extract<
  NetworkSymptom,
  { type: 'reachability' | 'snmp-condition' | 'ports' }
>;

type SymptomOf<Type> = Extract<NetworkSymptom, { type: Type }>;

function withPing(
  status: DeviceStatus,
  { agent, reachable, timeMs, error }: SymptomOf<'reachability'>,
  nowMs: number,
): DeviceStatus {
  const before = status.pings.find((ping) => ping.agent === agent);
  if ((before?.reachable ?? null) === reachable) return status;
  const pings = status.pings.filter((ping) => ping !== before);
  if (reachable === null) return { ...status, pings };
  pings.push({ agent, reachable, sinceMs: timeMs, error });
  if (!reachable) return { ...status, pings, lostMs: nowMs };
  return { ...status, pings, everAnswered: true, recoveredMs: before ? nowMs : status.recoveredMs };
}

function withSnmp(
  status: DeviceStatus,
  { agent, condition, timeMs }: SymptomOf<'snmp-condition'>,
  nowMs: number,
): DeviceStatus {
  const before = status.snmp;
  const sameStatus = before?.status === condition.status;
  const sinceMs = sameStatus ? before.sinceMs : timeMs;
  const noticedMs = sameStatus && before.failing === condition.failing ? before.noticedMs : nowMs;
  const next = { ...status, snmp: { ...condition, agent, sinceMs, noticedMs } };
  if (condition.answersWithoutPing === (before?.answersWithoutPing ?? false)) return next;
  if (condition.answersWithoutPing) return { ...next, everAnswered: true, recoveredMs: nowMs };
  if (status.pings.some((ping) => ping.agent === agent && ping.reachable)) return next;
  // It was alive until this poll, however long its pings have failed.
  const pings = status.pings.map((ping) => (ping.reachable ? ping : { ...ping, sinceMs: timeMs }));
  return { ...next, pings, lostMs: nowMs };
}

function withPorts(
  status: DeviceStatus,
  { notUp, source, timeMs }: SymptomOf<'ports'>,
  nowMs: number,
  keepUpMs: number,
): DeviceStatus {
  const before = new Map(status.ports.map((port) => [port.name, port]));
  const states = new Map<string, PortState>(notUp);
  for (const { name, state, noticedMs } of status.ports) {
    const isOldNews = state === 'up' && nowMs - noticedMs > keepUpMs;
    if (!states.has(name) && !isOldNews) states.set(name, 'up');
  }
  const ports = [...states].map(([name, state]): PortStatus => {
    const known = before.get(name);
    if (known && (known.state === 'up') === (state === 'up')) return { ...known, state };
    const neverUp = source === 'snmp' && status.snmp === undefined;
    return { name, state, source, sinceMs: timeMs, noticedMs: nowMs, ...(neverUp && { neverUp }) };
  });
  return { ...status, ports };
}

/** The status after a symptom. A repeated symptom changes nothing. */
export function nextStatus(
  known: DeviceStatus | undefined,
  symptom: DeviceSymptom,
  nowMs: number,
  keepUpMs: number,
): DeviceStatus {
  const status = known ?? { pings: [], ports: [], everAnswered: false };
  if (symptom.type === 'reachability') return withPing(status, symptom, nowMs);
  if (symptom.type === 'snmp-condition') return withSnmp(status, symptom, nowMs);
  return withPorts(status, symptom, nowMs, keepUpMs);
}

/** Whether anything about the device could be part of a fault. */
export function isTroubled({ pings, snmp, ports }: DeviceStatus): boolean {
  return (
    pings.some((ping) => !ping.reachable) ||
    (snmp !== undefined && snmp.status !== 'ok') ||
    ports.some((port) => port.state !== 'up')
  );
}

/** Reads statuses in the light of which agents can be believed. */
export class Sight {
  readonly status: (device: string) => DeviceStatus | undefined;
  readonly isSilent: (agent: string) => boolean;
  readonly #catalog: Catalog;

  constructor(catalog: Catalog, status: Sight['status'], isSilent: Sight['isSilent']) {
    this.status = status;
    this.isSilent = isSilent;
    this.#catalog = catalog;
  }

  /** What the agents that are alive, and in charge of the device, last saw. */
  pings(device: string): PingStatus[] {
    const site = this.#catalog.watchingSite(device);
    const counts = ({ agent }: PingStatus): boolean =>
      !this.isSilent(agent) && this.#catalog.agents.get(agent)?.site === site;
    return this.status(device)?.pings.filter(counts) ?? [];
  }

  answersWithoutPing(device: string): boolean {
    const snmp = this.status(device)?.snmp;
    return snmp?.answersWithoutPing === true && !this.isSilent(snmp.agent);
  }

  /** Whether this agent, or else any agent, gets an answer. Undefined when that is unknown. */
  answers(device: string, agent?: string): boolean | undefined {
    const pings = this.pings(device).filter((ping) => agent === undefined || ping.agent === agent);
    if (pings.length > 0) {
      return pings.some((ping) => ping.reachable) || this.answersWithoutPing(device);
    }
    const snmp = this.status(device)?.snmp;
    const isPolled = snmp?.status === 'ok' && !this.isSilent(snmp.agent);
    return agent === undefined && isPolled ? true : undefined;
  }

  /** The state of a port that is not up. What a device said before it was lost does not count. */
  downPort(device: string, name: string | undefined): PortStatus | undefined {
    if (name === undefined) return undefined;
    const port = this.status(device)?.ports.find((candidate) => candidate.name === name);
    return port && port.state !== 'up' && this.answers(device) === true ? port : undefined;
  }
}

import type {
  ArpEntry,
  DeviceFacts,
  ForwardingEntry,
  Heartbeat,
  Neighbor,
} from '@netverdict/proto';
import type { TopologySettings } from './settings.ts';

/** Per device and table. The rows that vanished last are kept. */
const MAX_REMEMBERED_ROWS = 10_000;

/** A row that a device no longer reports. */
export interface Remembered<Row> {
  row: Row;
  /** Since when it has been missing although nothing was wrong. */
  missingSinceMs: number;
}

/** What a device reports, and what it has forgotten: tables lose a row just when its link fails. */
export interface DeviceKnowledge {
  facts: DeviceFacts;
  neighbors: Remembered<Neighbor>[];
  arp: Remembered<ArpEntry>[];
  forwarding: Remembered<ForwardingEntry>[];
}

export type AgentAddresses = Pick<Heartbeat, 'addresses' | 'gateways' | 'resolutions'>;

/** The routers between an agent and a device, nearest first. */
export interface Route {
  agent: string;
  device: string;
  hops: string[];
}

/** All that the graph is built from. */
export interface Knowledge {
  settings: TopologySettings;
  devices: { get(name: string): DeviceKnowledge | undefined };
  agents: { get(name: string): AgentAddresses | undefined };
  routes: { values(): Iterable<Route> };
}

/** The rows of a table, present ones first, each with whether it is only remembered. */
export function rowsOf<Row>(present: Row[], remembered: Remembered<Row>[]): [Row, boolean][] {
  return [
    ...present.map((row): [Row, boolean] => [row, false]),
    ...remembered.map(({ row }): [Row, boolean] => [row, true]),
  ];
}

function neighborKey(row: Neighbor): string {
  return JSON.stringify([row.protocol, row.interface, row.chassisId ?? row.sysName, row.portId]);
}

function remember<Row>(
  before: Row[],
  remembered: Remembered<Row>[],
  present: Row[],
  keyOf: (row: Row) => string,
  nowMs: number,
): Remembered<Row>[] {
  const presentKeys = new Set(present.map(keyOf));
  return [...before.map((row) => ({ row, missingSinceMs: nowMs })), ...remembered]
    .filter(({ row }) => !presentKeys.has(keyOf(row)))
    .slice(0, MAX_REMEMBERED_ROWS);
}

/**
 * Takes in a heartbeat. A resolution stands until another replaces it, since a device leaves the
 * ARP table just when it fails.
 */
export function learnPlace(known: AgentAddresses | undefined, heard: Heartbeat): AgentAddresses {
  const { addresses, gateways } = heard;
  if (!heard.resolutions?.length) return { addresses, gateways, resolutions: known?.resolutions };
  const all = [...(known?.resolutions ?? []), ...heard.resolutions];
  const byIp = new Map(all.map((resolution) => [resolution.ip, resolution]));
  return { addresses, gateways, resolutions: [...byIp.values()].slice(-MAX_REMEMBERED_ROWS) };
}

/** Takes in new facts. A row is dropped at once only where a new row contradicts it. */
export function learnFacts(
  known: DeviceKnowledge | undefined,
  reported: DeviceFacts,
  nowMs: number,
): DeviceKnowledge {
  if (known === undefined) return { facts: reported, neighbors: [], arp: [], forwarding: [] };
  const before = known.facts;
  const facts = { ...reported };
  if (reported.incomplete.includes('ports')) {
    const names = new Set(reported.ports.map((port) => port.name));
    facts.ports = [...reported.ports, ...before.ports.filter((port) => !names.has(port.name))];
  }
  if (reported.incomplete.includes('addresses')) {
    const ips = new Set(reported.addresses.map((address) => address.ip));
    facts.addresses = [...reported.addresses, ...before.addresses.filter(({ ip }) => !ips.has(ip))];
  }
  const oldNeighbors = new Set(
    rowsOf(before.neighbors, known.neighbors).map(([row]) => neighborKey(row)),
  );
  const recabled = new Set(
    facts.neighbors
      .filter((row) => !oldNeighbors.has(neighborKey(row)))
      .map((row) => row.interface),
  );
  const missing = remember(before.neighbors, known.neighbors, facts.neighbors, neighborKey, nowMs);
  return {
    facts,
    neighbors: missing.filter(
      ({ row }) => row.interface === undefined || !recabled.has(row.interface),
    ),
    arp: remember(before.arp, known.arp, facts.arp, (row) => row.ip, nowMs),
    forwarding: remember(
      before.forwarding,
      known.forwarding,
      facts.forwarding,
      (row) => row.mac,
      nowMs,
    ),
  };
}

import { isDeepStrictEqual } from 'node:util';
import type { DeviceFacts, Heartbeat } from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';
import type { Decider, PartContext } from '../pipeline/parts.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import type { StateMap } from '../store/state.ts';
import { canonicalAddress } from './addresses.ts';
import { endAt, endOpposite, type GraphNode } from './graph.ts';
import {
  type AgentAddresses,
  type DeviceKnowledge,
  learnFacts,
  learnPlace,
  type Remembered,
  type Route,
} from './knowledge.ts';
import { buildNetworkMap, type NetworkMap } from './network-map.ts';
import type { HostLocation, NetworkView, PortRef } from './network-view.ts';
import type { TopologySettings } from './settings.ts';

export const TOPOLOGY_MAPS = {
  devices: 'topology.devices',
  agents: 'topology.agents',
  routes: 'topology.routes',
  settings: 'topology.settings',
  edition: 'topology.edition',
} as const;

/** Tables churn all the time, so a large graph is rebuilt less often: 20,000 devices a minute. */
const ALWAYS_FRESH_DEVICES = 200;
const REST_MS_PER_DEVICE = 3;

export function rebuildRestMs(catalog: Catalog): number {
  return (catalog.devices.size - ALWAYS_FRESH_DEVICES) * REST_MS_PER_DEVICE;
}

/** Differs whenever what the graph is built from does, even after the state was wiped. */
export type Edition = [changes: number, changedMs: number];

/** Whether a device answers, and the port, if one is named, is not down. */
export type HealthCheck = (device: string, port?: string) => boolean;

function routeKey(agent: string, device: string): string {
  return `${agent}\n${device}`;
}

/** Keeps what devices and agents report, and builds the graph from it when someone asks. */
export class Topology implements Decider, NetworkView {
  /** Rises whenever the graph may have changed. */
  revision = 0;
  readonly settings: TopologySettings;
  readonly #catalog: Catalog;
  readonly #devices: StateMap<DeviceKnowledge>;
  readonly #agents: StateMap<AgentAddresses>;
  readonly #routes: StateMap<Route>;
  readonly #edition: StateMap<Edition>;
  #map: NetworkMap | undefined;
  #isOutdated = false;
  #refreshedMs = Number.NEGATIVE_INFINITY;

  constructor({ catalog, state }: PartContext, settings: TopologySettings) {
    this.settings = settings;
    this.#catalog = catalog;
    this.#devices = state.hot(TOPOLOGY_MAPS.devices);
    this.#agents = state.hot(TOPOLOGY_MAPS.agents);
    this.#routes = state.hot(TOPOLOGY_MAPS.routes);
    this.#edition = state.hot(TOPOLOGY_MAPS.edition);
    // Saved so that any manager's API draws the very graph that verdicts rest on.
    state.hot<TopologySettings>(TOPOLOGY_MAPS.settings).set('current', settings);
    for (const name of [...this.#devices.keys()]) {
      if (!catalog.devices.has(name)) this.#devices.delete(name);
    }
    for (const name of [...this.#agents.keys()]) {
      if (!catalog.agents.has(name)) this.#agents.delete(name);
    }
    for (const [key, { agent, device }] of [...this.#routes.entries()]) {
      if (!catalog.agents.has(agent) || !catalog.devices.has(device)) this.#routes.delete(key);
    }
  }

  get map(): NetworkMap {
    this.#map ??= buildNetworkMap(this.#catalog, {
      settings: this.settings,
      devices: this.#devices,
      agents: this.#agents,
      routes: this.#routes,
    });
    return this.#map;
  }

  apply(symptom: Symptom, nowMs: number): void {
    if (symptom.type === 'facts' && this.#catalog.devices.has(symptom.device)) {
      const { device, facts } = symptom;
      this.#devices.set(device, learnFacts(this.#devices.get(device), facts, nowMs));
      this.#changed(nowMs);
    } else if (symptom.type === 'heartbeat') {
      this.#hear(symptom.agent, symptom.heartbeat, nowMs);
    } else if (symptom.type === 'route') {
      const { route } = symptom;
      this.#routes.set(routeKey(route.agent, route.device), route);
      this.#changed(nowMs);
    }
  }

  advance(nowMs: number): void {
    if (nowMs - this.#refreshedMs >= rebuildRestMs(this.#catalog)) this.refresh(nowMs);
  }

  /** Makes `map` show all that has been learned. */
  refresh(nowMs: number): void {
    if (!this.#isOutdated) return;
    this.#isOutdated = false;
    this.#refreshedMs = nowMs;
    this.#map = undefined;
    this.revision++;
  }

  /** Forgets rows that stayed missing for `forgetAfter` while both their ends were healthy. */
  age(nowMs: number, isHealthy: HealthCheck): void {
    for (const [name, known] of this.#devices.entries()) {
      const count = known.neighbors.length + known.arp.length + known.forwarding.length;
      if (count === 0) continue;
      const { directory } = this.map;
      const site = this.#catalog.devices.get(name)?.site ?? '';
      const keep = <Row extends { interface?: string }>(
        rows: Remembered<Row>[],
        peerOf: (row: Row) => GraphNode | undefined,
      ): Remembered<Row>[] =>
        rows
          .map(({ row, missingSinceMs }) => {
            const peer = peerOf(row);
            const inTrouble = peer && !(isHealthy(name, row.interface) && isHealthy(peer.name));
            return { row, missingSinceMs: inTrouble ? nowMs : missingSinceMs };
          })
          .filter(({ missingSinceMs }) => nowMs - missingSinceMs < this.settings.forgetAfter);
      this.#devices.set(name, {
        facts: known.facts,
        neighbors: keep(known.neighbors, (row) => directory.neighbor(site, row)),
        arp: keep(known.arp, (row) => directory.owner(site, row.ip)),
        forwarding: keep(known.forwarding, (row) => directory.owner(site, row.mac)),
      });
      this.#outdate(nowMs);
    }
  }

  route(agent: string, device: string): Route | undefined {
    return this.#routes.size === 0 ? undefined : this.#routes.get(routeKey(agent, device));
  }

  facts(device: string): DeviceFacts | undefined {
    return this.#devices.get(device)?.facts;
  }

  neighbors(device: string): { interface?: string; peer: PortRef }[] {
    const node = this.map.graph.devices.get(device);
    if (node === undefined) return [];
    return node.links.flatMap((link) => {
      const far = endOpposite(link, node);
      const peers =
        far.node.kind === 'segment'
          ? far.node.links.map((shared) => endOpposite(shared, far.node))
          : [far];
      return peers
        .filter((peer) => peer.node.kind === 'device' && peer.node !== node)
        .map((peer) => ({
          interface: endAt(link, node).interface,
          peer: { device: peer.node.name, interface: peer.interface },
        }));
    });
  }

  deviceAt(site: string, address: string): string | undefined {
    return this.map.directory.owner(site, address)?.name;
  }

  macOf(site: string, ip: string): string | undefined {
    return this.map.directory.macOf(site, ip);
  }

  ipOf(site: string, mac: string): string | undefined {
    return this.map.directory.ipOf(site, mac);
  }

  locate(site: string, mac: string): HostLocation | undefined {
    return this.map.forwarding.locate(site, canonicalAddress(mac));
  }

  isGateway(site: string, address: string): boolean {
    return this.map.directory.isGateway(site, address);
  }

  #hear(agent: string, heartbeat: Heartbeat, nowMs: number): void {
    // An agent whose own port is down may lose its addresses, but it has not moved.
    if (heartbeat.addresses.length === 0) return;
    const known = this.#agents.get(agent);
    const place = learnPlace(known, heartbeat);
    if (isDeepStrictEqual(place, known)) return;
    this.#agents.set(agent, place);
    this.#changed(nowMs);
  }

  #outdate(nowMs: number): void {
    const [changes = 0] = this.#edition.get('current') ?? [];
    this.#edition.set('current', [changes + 1, nowMs]);
    this.#isOutdated = true;
  }

  #changed(nowMs: number): void {
    this.#outdate(nowMs);
    this.advance(nowMs);
  }
}

export function createTopology(context: PartContext, settings: TopologySettings): Topology {
  return new Topology(context, settings);
}

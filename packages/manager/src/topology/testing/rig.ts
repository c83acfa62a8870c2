import {
  DEFAULT_INTERVALS,
  type DeviceFacts,
  type Incident,
  type PingSweep,
  type SnmpPoll,
} from '@netverdict/proto';
import type { ManagerContext } from '../../api/route-context.ts';
import type { PortState } from '../../correlation/symptoms.ts';
import { defaultSettings } from '../../pipeline/settings.ts';
import { interfaceTable } from '../../replay/simulated-network.ts';
import { Simulation } from '../../replay/simulation.ts';
import { type SavedState, State } from '../../store/state.ts';
import { readNetworkMap } from '../committed-map.ts';
import { topologySettingsSchema } from '../settings.ts';

const FIRST_RESULTS_MS = 4_000;
const DEFAULTS = defaultSettings({ agents: [], devices: [], intervals: DEFAULT_INTERVALS });

export interface RigDevice {
  address: string;
  site?: string;
  /** Present for a device with SNMP. */
  facts?: Partial<DeviceFacts>;
}

export interface RigAgent {
  site?: string;
  /** In a /24. */
  ip?: string;
  mac?: string;
  gateway?: string;
}

/** Devices that report facts, watched through both stages with `ping: 1s, snmp: 2s`. */
export class Rig {
  readonly lost = new Set<string>();
  /** As `device port`. */
  readonly downPorts = new Set<string>();
  /** By agent. A restarted one needs a while for its first results. */
  readonly restartedMs = new Map<string, number>();
  /** By agent, until when it sends nothing. Its results take a while longer than its heartbeats. */
  readonly stalledUntilMs = new Map<string, number>();
  readonly paths: NonNullable<PingSweep['paths']> = [];
  /** For the next heartbeat. */
  readonly resolutions: { ip: string; mac: string }[] = [];
  readonly errors: PingSweep['errors'] = [];
  readonly devices: Record<string, RigDevice>;
  readonly simulation: Simulation;
  readonly #agents: Record<string, RigAgent>;
  readonly #decided = new State();
  readonly #saved: SavedState = new Map();

  constructor(devices: Rig['devices'], agents: Record<string, RigAgent>, topology: object = {}) {
    this.devices = devices;
    this.#agents = agents;
    const inventory = {
      devices: Object.entries(devices).map(([name, { address, site = 'hq', facts }]) => ({
        name,
        site,
        addresses: [address],
        labels: {},
        snmp: facts && 'lab',
      })),
      agents: Object.entries(agents).map(([name, { site = 'hq' }]) => ({
        name,
        site,
        capture: [],
        flowExport: [],
      })),
      intervals: { pingMs: 1_000, snmpMs: 2_000, flowsMs: 1_000 },
    };
    this.simulation = new Simulation({
      ...DEFAULTS,
      inventory,
      topology: topologySettingsSchema.parse(topology),
    });
    this.simulation.load(new State(), this.#decided);
  }

  /** What routes see: the deciding stage's state as committed. */
  get context(): ManagerContext {
    for (const { map, key, saved } of this.#decided.takeChanges('hot')) {
      const entries = this.#saved.get(map) ?? new Map();
      if (saved === undefined) entries.delete(key);
      else entries.set(key, structuredClone(saved));
      this.#saved.set(map, entries);
    }
    const stored = {
      decided: async (map: string): Promise<unknown> => this.#saved.get(map) ?? new Map(),
      decidedEntry: async (map: string, key: string): Promise<unknown> =>
        this.#saved.get(map)?.get(key),
    };
    return { catalog: this.simulation.catalog, stored } as ManagerContext;
  }

  /** Each link as `a:port b:port source`, sorted. */
  async links(): Promise<string[]> {
    const { graph } = await readNetworkMap(this.context);
    return graph.links
      .map(({ ends, sources, remembered }) => {
        const names = ends.map((end) => [end.node.name, end.interface].filter(Boolean).join(':'));
        return `${names.join(' ')} ${sources.join('+')}${remembered ? ' remembered' : ''}`;
      })
      .sort();
  }

  lose(names: string): this {
    for (const name of names.split(' ')) this.lost.add(name);
    return this;
  }

  run(seconds: number): Incident[] {
    for (let tick = 0; tick < seconds * 4; tick++) {
      if (tick % 4 === 0) this.observe(this.simulation.nowMs);
      this.simulation.advance();
      this.simulation.nowMs += 250;
    }
    return this.simulation.incidents();
  }

  /** One round of every agent, made at `timeMs`. */
  observe(timeMs: number): void {
    for (const [agent, { site = 'hq', ip, mac = '', gateway }] of Object.entries(this.#agents)) {
      const awakeMs = timeMs - (this.stalledUntilMs.get(agent) ?? Number.NEGATIVE_INFINITY);
      if (awakeMs < 0) continue;
      const heartbeat = {
        addresses: ip ? [{ ip, prefixLength: 24, mac }] : [],
        gateways: gateway ? [gateway] : [],
        resolutions: this.resolutions.splice(0),
        collectors: [],
        droppedBatches: 0,
        uptimeMs: timeMs - (this.restartedMs.get(agent) ?? Number.NEGATIVE_INFINITY),
      };
      this.simulation.observe({ agent, timeMs, type: 'heartbeat', heartbeat });
      if (Math.min(heartbeat.uptimeMs, awakeMs) < FIRST_RESULTS_MS) continue;
      const own = Object.entries(this.devices).filter(([, each]) => (each.site ?? 'hq') === site);
      const devices = own.map(([name]) => name);
      const ping = {
        devices,
        sent: devices.map(() => 1),
        received: devices.map((name) => Number(!this.lost.has(name))),
        rttMs: devices.map(() => 1),
        jitterMs: devices.map(() => 0),
        errors: this.errors,
        paths: this.paths,
      };
      this.simulation.observe({ agent, timeMs, type: 'ping', ping });
      for (const [name, { facts }] of timeMs % 2_000 === 0 ? own : []) {
        if (facts) this.simulation.observe({ agent, timeMs, type: 'snmp', snmp: this.#poll(name) });
      }
    }
  }

  #poll(device: string): SnmpPoll {
    if (this.lost.has(device)) return { device, status: 'timeout', tables: [], quirks: [] };
    const empty = { addresses: [], neighbors: [], arp: [], forwarding: [], incomplete: [] };
    const given = { ...empty, sysName: device, ...structuredClone(this.devices[device]?.facts) };
    const used = [...given.addresses, ...given.neighbors, ...given.forwarding];
    const names = [...new Set(used.flatMap((row) => row.interface ?? []))];
    const ports = given.ports ?? names.map((name, index) => ({ name, index }));
    const states = ports.map(({ name }): [string, PortState] => [
      name,
      this.downPorts.has(`${device} ${name}`) ? 'down' : 'up',
    ]);
    const tables = [interfaceTable(new Map(states))];
    return { device, status: 'ok', tables, facts: { ...given, ports }, quirks: [] };
  }
}

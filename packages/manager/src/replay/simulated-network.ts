import { type Device, type PollStatus, packColumn, type SnmpPoll } from '@netverdict/proto';
import { append } from '../collections.ts';
import type { PortState } from '../correlation/symptoms.ts';
import type { Scenario, ScenarioEvent } from './scenario.ts';
import type { Simulation } from './simulation.ts';
import { Wiring } from './wiring.ts';

const ECHOES_WHEN_LOST = 3;
const HEARTBEAT = { addresses: [], gateways: [], collectors: [], droppedBatches: 0 };

interface SimulatedDevice extends Device {
  /** The agents that ping it. The first that is not silent also polls it. */
  agents: string[];
  lostBy: Set<string>;
  ports: Map<string, PortState>;
  /** Overrides what follows from reachability. */
  pollStatus?: PollStatus;
}

/**
 * The devices and agents of a scenario. It observes only what has changed, since the manager acts
 * on changes: that is what lets it skip quiet time.
 */
export class SimulatedNetwork {
  readonly #simulation: Simulation;
  readonly #wiring: Wiring;
  readonly #devices = new Map<string, SimulatedDevice>();
  readonly #silent = new Set<string>();
  readonly #toPing = new Set<SimulatedDevice>();
  readonly #toPoll = new Set<SimulatedDevice>();
  /** A failure counts only once it repeats. */
  readonly #toPollAgain = new Set<SimulatedDevice>();

  constructor(scenario: Scenario, simulation: Simulation) {
    this.#simulation = simulation;
    this.#wiring = new Wiring(scenario.links);
    const { catalog } = simulation;
    for (const device of catalog.devices.values()) {
      const site = catalog.watchingSite(device.name) ?? device.site;
      const pinging = catalog.agentsOf(site).map((agent) => agent.name);
      const simulated = { ...device, agents: pinging, lostBy: new Set<string>(), ports: new Map() };
      this.#devices.set(device.name, simulated);
      this.#touch(simulated);
    }
    for (const plug of this.#wiring.cables.flat()) this.#setPort(plug.device, plug.interface, 'up');
  }

  get needsSweep(): boolean {
    return this.#toPing.size > 0;
  }

  get needsPoll(): boolean {
    return this.#toPoll.size + this.#toPollAgain.size > 0;
  }

  /** An agent that can report on a device or, without one, any that is not silent. */
  reporter(name: string | undefined): string | undefined {
    const device = this.#devices.get(name ?? '');
    const agents = device?.agents ?? [...this.#simulation.catalog.agents.keys()];
    return agents.find((agent) => !this.#silent.has(agent));
  }

  /** Whether an agent hears from a device, by SNMP or by ping. */
  reaches(agent: string, name: string | undefined): boolean {
    const device = this.#devices.get(name ?? '');
    if (this.#silent.has(agent)) return false;
    return device === undefined || this.#pollStatus(device, agent) === 'ok';
  }

  apply(event: ScenarioEvent): void {
    const device = this.#devices.get(event.device ?? '');
    if (event.silent !== undefined) this.#setSilent(event.agent ?? '', event.silent);
    for (const plug of event.link ? this.#wiring.find(...event.link).flat() : []) {
      this.#setPort(plug.device, plug.interface, event.up ? 'up' : 'down');
    }
    if (device === undefined) return;
    if (event.reachable !== undefined) this.#setReachable(device, event.reachable, event.agent);
    if (event.snmp !== undefined) {
      device.pollStatus = event.snmp;
      this.#touch(device);
    }
    const state = portStateOf(event);
    if (state && event.interface) this.#setPort(device.name, event.interface, state);
    const agent = this.reporter(device.name);
    if (event.trap !== undefined && agent !== undefined) {
      const trap = { device: device.name, oid: TRAP_OIDS[event.trap], name: event.trap };
      this.#simulation.observe({
        ...this.#origin(agent),
        type: 'trap',
        trap: { ...trap, interface: event.interface, values: [] },
      });
    }
  }

  heartbeat(): void {
    for (const agent of this.#simulation.catalog.agents.keys()) {
      if (this.#silent.has(agent)) continue;
      this.#simulation.observe({ ...this.#origin(agent), type: 'heartbeat', heartbeat: HEARTBEAT });
    }
  }

  sweep(): void {
    const byAgent = new Map<string, SimulatedDevice[]>();
    for (const device of this.#toPing) {
      for (const agent of device.agents) append(byAgent, agent, device);
    }
    this.#toPing.clear();
    for (const [agent, devices] of byAgent) {
      if (this.#silent.has(agent)) continue;
      const ping = {
        devices: devices.map(({ name }) => name),
        sent: devices.map(({ lostBy }) => (lostBy.has(agent) ? ECHOES_WHEN_LOST : 1)),
        received: devices.map(({ lostBy }) => (lostBy.has(agent) ? 0 : 1)),
        rttMs: devices.map(() => Number.NaN),
        jitterMs: devices.map(() => Number.NaN),
        errors: [],
      };
      this.#simulation.observe({ ...this.#origin(agent), type: 'ping', ping });
    }
  }

  pollRound(): void {
    const due = new Set([...this.#toPoll, ...this.#toPollAgain]);
    this.#toPollAgain.clear();
    for (const device of this.#toPoll) this.#toPollAgain.add(device);
    this.#toPoll.clear();
    for (const device of due) this.poll(device.name);
  }

  poll(name: string): void {
    const device = this.#devices.get(name);
    const agent = this.reporter(name);
    if (device?.snmp === undefined || agent === undefined) return;
    const status = this.#pollStatus(device, agent);
    const tables = status === 'ok' ? [interfaceTable(device.ports)] : [];
    const snmp = { device: name, status, tables, quirks: [] };
    this.#simulation.observe({ ...this.#origin(agent), type: 'snmp', snmp });
  }

  #origin(agent: string): { agent: string; timeMs: number } {
    return { agent, timeMs: this.#simulation.nowMs };
  }

  #pollStatus(device: SimulatedDevice, agent: string): PollStatus {
    if (device.pollStatus !== 'ok' && device.lostBy.has(agent)) return 'timeout';
    return device.pollStatus ?? 'ok';
  }

  #touch(device: SimulatedDevice): void {
    this.#toPing.add(device);
    if (device.snmp !== undefined) this.#toPoll.add(device);
  }

  #setReachable(device: SimulatedDevice, reachable: boolean, only: string | undefined): void {
    for (const agent of only === undefined ? device.agents : [only]) {
      if (reachable) device.lostBy.delete(agent);
      else device.lostBy.add(agent);
    }
    if (device.pollStatus === 'ok') device.pollStatus = undefined;
    this.#touch(device);
  }

  #setPort(name: string, port: string, state: PortState): void {
    const device = this.#devices.get(name);
    device?.ports.set(port, state);
    if (device?.snmp !== undefined) this.#toPoll.add(device);
  }

  #setSilent(agent: string, silent: boolean): void {
    if (silent) this.#silent.add(agent);
    else this.#silent.delete(agent);
    for (const device of this.#devices.values()) {
      if (device.agents.includes(agent)) this.#touch(device);
    }
  }
}

/** RFC 3418 and RFC 2863. */
const TRAP_OIDS = {
  coldStart: '1.3.6.1.6.3.1.1.5.1',
  warmStart: '1.3.6.1.6.3.1.1.5.2',
  linkDown: '1.3.6.1.6.3.1.1.5.3',
  linkUp: '1.3.6.1.6.3.1.1.5.4',
  authenticationFailure: '1.3.6.1.6.3.1.1.5.5',
};

function portStateOf({ up, disabled, trap }: ScenarioEvent): PortState | undefined {
  if (disabled !== undefined) return disabled ? 'disabled' : 'up';
  if (up === true || trap === 'linkUp') return 'up';
  return up === false || trap === 'linkDown' ? 'down' : undefined;
}

export function interfaceTable(ports: Map<string, PortState>): SnmpPoll['tables'][number] {
  const states = [...ports.values()];
  const oper = states.map((state) => (state === 'up' ? 1n : 2n));
  const admin = states.map((state) => (state === 'disabled' ? 2n : 1n));
  return {
    name: 'interface',
    rows: [...ports.keys()],
    columns: [packColumn('operStatus', 0, oper), packColumn('adminStatus', 0, admin)],
    partial: false,
  };
}

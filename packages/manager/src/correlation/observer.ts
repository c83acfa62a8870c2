import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { PingError, PingSweep, SnmpPoll } from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';
import type { AgentObservation, EmitSymptom, Observer, PartContext } from '../pipeline/parts.ts';
import type { StateMap } from '../store/state.ts';
import { type Origin, PortObserver } from './port-observer.ts';
import type { SnmpCondition } from './symptoms.ts';

const FAILED_POLLS_TO_CONFIRM = 2;

interface Ping {
  agent: string;
  reachable: boolean | null;
  sinceMs: number;
}

/** What has been announced of one device. */
interface Announced {
  pings: Ping[];
  everAnsweredPing: boolean;
  snmp?: { agent: string; condition: SnmpCondition; failedPolls: number };
  factsDigest?: string;
}

/** A refusal or a garbled answer is an answer. */
function provesAlive(status: SnmpPoll['status']): boolean {
  return status !== 'timeout' && status !== 'local-error';
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64').slice(0, 22);
}

class NetworkObserver implements Observer {
  readonly #catalog: Catalog;
  readonly #devices: StateMap<Announced>;
  readonly #routes: StateMap<string>;
  readonly #ports: PortObserver;

  constructor(context: PartContext) {
    const { catalog, state } = context;
    this.#catalog = catalog;
    this.#devices = state.hot('network.devices');
    this.#routes = state.hot('network.routes');
    this.#ports = new PortObserver(context);
    // The deciding stage forgets what leaves the inventory, and must be told again if it returns.
    for (const [device, known] of [...this.#devices.entries()]) {
      const pings = known.pings.filter(({ agent }) => catalog.agents.has(agent));
      if (!catalog.devices.has(device)) this.#devices.delete(device);
      else if (pings.length < known.pings.length) this.#devices.set(device, { ...known, pings });
    }
    for (const key of [...this.#routes.keys()]) {
      const [agent = '', device = ''] = key.split('\n');
      if (!catalog.agents.has(agent) || !catalog.devices.has(device)) this.#routes.delete(key);
    }
  }

  observe(observation: AgentObservation, emit: EmitSymptom): void {
    const { agent, timeMs } = observation;
    if (observation.type === 'heartbeat') {
      emit({ type: 'heartbeat', agent, timeMs, heartbeat: observation.heartbeat });
    } else if (observation.type === 'ping') {
      this.#sweep(agent, timeMs, observation.ping, emit);
    } else if (observation.type === 'snmp' && this.#catalog.devices.has(observation.snmp.device)) {
      this.#poll({ agent, device: observation.snmp.device, timeMs }, observation.snmp, emit);
    } else if (observation.type === 'trap' && this.#catalog.devices.has(observation.trap.device)) {
      const { trap } = observation;
      this.#ports.trap({ agent, device: trap.device, timeMs }, trap, emit);
      emit({ type: 'trap', agent, timeMs, trap });
    }
  }

  #known(device: string): Announced {
    return this.#devices.get(device) ?? { pings: [], everAnsweredPing: false };
  }

  #sweep(agent: string, timeMs: number, sweep: PingSweep, emit: EmitSymptom): void {
    const errors = new Map(sweep.errors.map((error) => [error.device, error]));
    sweep.devices.forEach((device, row) => {
      const reachable = sweep.sent[row] ? (sweep.received[row] ?? 0) > 0 : null;
      const ping = this.#devices.get(device)?.pings.find((candidate) => candidate.agent === agent);
      if (ping?.reachable !== reachable && this.#catalog.devices.has(device)) {
        this.#pingChanged({ agent, device, timeMs }, reachable, errors.get(device), emit);
      }
    });
    for (const path of sweep.paths ?? []) {
      const route = { agent, device: path.device, hops: path.hops.filter((hop) => hop !== '') };
      const key = `${agent}\n${path.device}`;
      if (!this.#catalog.devices.has(path.device)) continue;
      if (this.#routes.get(key) === route.hops.join()) continue;
      this.#routes.set(key, route.hops.join());
      emit({ type: 'route', agent, timeMs, route });
    }
  }

  #pingChanged(
    origin: Origin,
    reachable: boolean | null,
    failure: PingError | undefined,
    emit: EmitSymptom,
  ): void {
    const { agent, device, timeMs } = origin;
    const known = this.#known(device);
    known.pings = known.pings.filter((ping) => ping.agent !== agent);
    known.pings.push({ agent, reachable, sinceMs: timeMs });
    known.everAnsweredPing ||= reachable === true;
    this.#devices.set(device, known);
    const error = reachable === false && failure && { reason: failure.reason, from: failure.from };
    emit({ type: 'reachability', ...origin, reachable, ...(error && { error }) });

    if (known.snmp?.agent !== agent) return;
    const { condition } = known.snmp;
    // An earlier poll vouches only for a device that has never answered a ping.
    const answersWithoutPing =
      reachable === false && !known.everAnsweredPing && provesAlive(condition.status);
    this.#announceSnmp(origin, { ...condition, failing: false, answersWithoutPing }, 0, emit);
  }

  #poll(origin: Origin, poll: SnmpPoll, emit: EmitSymptom): void {
    const known = this.#known(origin.device);
    const factsDigest = poll.facts && digest(poll.facts);
    if (poll.facts && factsDigest !== known.factsDigest) {
      this.#devices.set(origin.device, { ...known, factsDigest });
      emit({ type: 'facts', ...origin, facts: poll.facts });
    }
    const table = poll.tables.find(({ name }) => name === 'interface');
    if (table !== undefined) this.#ports.poll(origin, table, emit);

    const { status, problem, quirks } = poll;
    const ping = known.pings.find(({ agent }) => agent === origin.agent);
    const pingLost = ping?.reachable === false;
    // A poll made around the time of the loss may have caught the device's last moment.
    const isAfterLoss = origin.timeMs > (ping?.sinceMs ?? 0) + this.#catalog.intervals.pingMs / 2;
    const answersWithoutPing =
      status === 'local-error'
        ? known.snmp?.condition.answersWithoutPing === true
        : pingLost && provesAlive(status) && (isAfterLoss || !known.everAnsweredPing);
    const failed = status === 'timeout' ? !pingLost : status !== 'ok' && provesAlive(status);
    const failedPolls = failed
      ? Math.min((known.snmp?.failedPolls ?? 0) + 1, FAILED_POLLS_TO_CONFIRM)
      : 0;
    const failing = failedPolls === FAILED_POLLS_TO_CONFIRM;
    const condition = { status, ...(problem && { problem }), quirks, failing, answersWithoutPing };
    this.#announceSnmp(origin, condition, failedPolls, emit);
  }

  #announceSnmp(
    origin: Origin,
    condition: SnmpCondition,
    failedPolls: number,
    emit: EmitSymptom,
  ): void {
    const known = this.#known(origin.device);
    const before = known.snmp;
    const isNews =
      before?.agent !== origin.agent || !isDeepStrictEqual(before.condition, condition);
    if (!isNews && before?.failedPolls === failedPolls) return;
    known.snmp = { agent: origin.agent, condition, failedPolls };
    this.#devices.set(origin.device, known);
    if (isNews) emit({ type: 'snmp-condition', ...origin, condition });
  }
}

/** Turns pings, polls and traces into symptoms when they change. Heartbeats and traps all pass. */
export function createNetworkObserver(context: PartContext): Observer {
  return new NetworkObserver(context);
}

import { pause } from '@netverdict/proto';
import type { Skill, SkillValue } from '../../collector.ts';
import type { DeviceProbe } from '../monitor/device-probe.ts';
import type { OpenSocket } from '../socket/icmp-socket.ts';
import { DEFAULT_MAX_HOPS, type TracedPath, tracePath } from './trace-path.ts';
import { TraceTurns } from './trace-turns.ts';

const MAX_TRACES_AT_ONCE = 8;
const ATTEMPTS = 2;
const MIN_TIMEOUT_MS = 400;
/** Routers commonly send one error a second to each asker, and the first hop is in every trace. */
const PERIODIC_GAP_MS = 1_500;

/** Traces the paths to the assigned devices, and to nothing else. */
export class DeviceTraces {
  readonly #devices: Map<string, DeviceProbe>;
  readonly #openSocket: OpenSocket;
  readonly #signal: AbortSignal;
  readonly #running = new Map<DeviceProbe, Promise<TracedPath>>();

  constructor(devices: DeviceProbe[], openSocket: OpenSocket, signal: AbortSignal) {
    this.#devices = new Map(devices.map((device) => [device.name, device]));
    this.#openSocket = openSocket;
    this.#signal = signal;
  }

  skill(): Skill {
    return {
      predicate: 'trace-hop',
      subjects: [...this.#devices.keys()],
      given: ['device'],
      answers: ['ttl', 'address', 'rtt-ms'],
      lookup: ([name]): Promise<SkillValue[][]> => this.#lookUpHops(String(name)),
    };
  }

  /** Goes over the devices that answer, one at a time, until the signal aborts. */
  async traceEvery(periodMs: number, ownSubnets: () => string[]): Promise<void> {
    let turns = new TraceTurns(this.#devices.values());
    let roundEndsMs = performance.now() + periodMs;
    for (;;) {
      await pause(PERIODIC_GAP_MS, this.#signal);
      if (this.#signal.aborted) return;
      const device = turns.next(ownSubnets());
      if (device !== undefined) {
        await this.#traceForTopology(device);
      } else if (performance.now() >= roundEndsMs) {
        turns = new TraceTurns(this.#devices.values());
        roundEndsMs = performance.now() + periodMs;
      }
    }
  }

  async #traceForTopology(device: DeviceProbe): Promise<void> {
    // What keeps a trace from being sent also shows in the sweep's own problem.
    const path = await this.#trace(device).catch(() => undefined);
    if (!path?.reached) return;
    device.unreportedHops = path.hops.slice(0, -1).map(({ address }) => address ?? '');
  }

  async #lookUpHops(name: string): Promise<SkillValue[][]> {
    const device = this.#devices.get(name);
    if (device === undefined) throw new Error(`${name} is not a device of this agent`);
    const { hops, error } = await this.#trace(device);
    if (hops.length === 0 && error !== undefined) throw new Error(error);
    return hops.map(({ ttl, address, rttMs }) => [ttl, address, rttMs]);
  }

  /** Those who ask for the same device at once share one trace. */
  async #trace(device: DeviceProbe): Promise<TracedPath> {
    const running = this.#running.get(device);
    if (running !== undefined) return running;
    if (this.#running.size >= MAX_TRACES_AT_ONCE) throw new Error('too many traces at once');
    const resolved = device.addresses.filter(({ endpoint }) => endpoint !== undefined);
    const probe = resolved.find(({ state }) => state === 'up') ?? resolved[0];
    if (probe?.endpoint === undefined) throw new Error(`${device.name} has no resolved address`);
    const timeoutMs = Math.max(MIN_TIMEOUT_MS, 1.5 * probe.history.expectedReplyMs);
    const trace = tracePath(
      probe.endpoint,
      { maxHops: DEFAULT_MAX_HOPS, attempts: ATTEMPTS, timeoutMs, signal: this.#signal },
      this.#openSocket,
    ).finally(() => this.#running.delete(device));
    this.#running.set(device, trace);
    return trace;
  }
}

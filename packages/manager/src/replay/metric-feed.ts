import { InputError } from '@netverdict/proto';
import { type Resource, resourceKey, type Sample } from '../pipeline/sample.ts';
import type { ScenarioEvent } from './scenario.ts';
import type { SimulatedNetwork } from './simulated-network.ts';
import type { Simulation } from './simulation.ts';

const MAX_SAMPLES = 5_000_000;

interface Series extends Omit<Sample, 'agent' | 'timeMs'> {
  agent?: string;
  dueMs: number;
}

function typeOf(event: ScenarioEvent): string {
  if (event.segment !== undefined) return 'segment';
  return event.type ?? (event.interface === undefined ? 'device' : 'interface');
}

/** Holds each resource's metrics, and samples them every interval until its next event. */
export class MetricFeed {
  nextMs = Number.POSITIVE_INFINITY;
  readonly #simulation: Simulation;
  readonly #network: SimulatedNetwork;
  readonly #series = new Map<string, Series>();

  constructor(simulation: Simulation, network: SimulatedNetwork) {
    this.#simulation = simulation;
    this.#network = network;
  }

  /** Refuses too long a run before any of it is played. `events` are in order of time. */
  checkLoad(events: ScenarioEvent[], untilSeconds: number): void {
    const endOf = new Map<string, number>();
    let count = 0;
    for (const event of events.toReversed()) {
      if (event.metrics === undefined || event.at > untilSeconds) continue;
      const resource = this.#resource(event);
      const key = resourceKey(resource);
      const heldMs = 1_000 * ((endOf.get(key) ?? untilSeconds) - event.at);
      endOf.set(key, event.at);
      if (Object.keys(event.metrics).length > 0) count += heldMs / this.#intervalMs(resource);
    }
    if (count > MAX_SAMPLES) {
      throw new InputError(`the metrics make over ${MAX_SAMPLES} samples; lower "until"`);
    }
  }

  apply(event: ScenarioEvent): void {
    const { metrics: values, details, agent } = event;
    if (values === undefined) return;
    const { nowMs } = this.#simulation;
    const resource = this.#resource(event);
    const key = resourceKey(resource);
    if (Object.keys(values).length === 0) {
      this.#series.delete(key);
      return;
    }
    const intervalMs = this.#intervalMs(resource);
    this.#series.set(key, { resource, key, intervalMs, values, details, agent, dueMs: nowMs });
    this.nextMs = nowMs;
  }

  sampleDue(): void {
    const timeMs = this.#simulation.nowMs;
    if (timeMs < this.nextMs) return;
    this.nextMs = Number.POSITIVE_INFINITY;
    for (const series of this.#series.values()) {
      if (series.dueMs <= timeMs) {
        series.dueMs = timeMs + series.intervalMs;
        this.#sample(series, timeMs);
      }
      this.nextMs = Math.min(this.nextMs, series.dueMs);
    }
  }

  #sample({ dueMs: _dueMs, ...series }: Series, timeMs: number): void {
    const { device } = series.resource;
    const agent = series.agent ?? this.#network.reporter(device);
    if (agent === undefined || !this.#network.reaches(agent, device)) return;
    this.#simulation.sample({ ...series, values: { ...series.values }, agent, timeMs });
  }

  #intervalMs({ type }: Resource): number {
    const { pingMs, snmpMs, flowsMs } = this.#simulation.catalog.intervals;
    if (type === 'segment') return flowsMs;
    return type === 'reachability' ? pingMs : snmpMs;
  }

  #resource(event: ScenarioEvent): Resource {
    const { devices, agents } = this.#simulation.catalog;
    const { device, segment, agent = this.#network.reporter(device) ?? '' } = event;
    const type = typeOf(event);
    const isPerAgent = type === 'segment' || type === 'reachability';
    return {
      type,
      site: (devices.get(device ?? '') ?? agents.get(agent))?.site ?? '',
      device,
      interface: event.interface,
      segment,
      name: event.name ?? (isPerAgent ? agent : undefined),
    };
  }
}

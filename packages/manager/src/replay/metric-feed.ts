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
  #count = 0;

  constructor(simulation: Simulation, network: SimulatedNetwork) {
    this.#simulation = simulation;
    this.#network = network;
  }

  apply(event: ScenarioEvent): void {
    const { metrics: values, details, agent } = event;
    if (values === undefined) return;
    const { catalog, nowMs } = this.#simulation;
    const { pingMs, snmpMs, flowsMs } = catalog.intervals;
    const resource = this.#resource(event);
    const key = resourceKey(resource);
    if (Object.keys(values).length === 0) {
      this.#series.delete(key);
      return;
    }
    const otherMs = resource.type === 'reachability' ? pingMs : snmpMs;
    const intervalMs = resource.type === 'segment' ? flowsMs : otherMs;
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
    if (++this.#count > MAX_SAMPLES) {
      throw new InputError(`the metrics make over ${MAX_SAMPLES} samples; lower "until"`);
    }
    const { device } = series.resource;
    const agent = series.agent ?? this.#network.reporter(device);
    if (agent === undefined || !this.#network.reaches(agent, device)) return;
    this.#simulation.sample({ ...series, values: { ...series.values }, agent, timeMs });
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

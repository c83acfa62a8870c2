import {
  DEFAULT_INTERVALS,
  type Incident,
  type IncidentEvent,
  type Inventory,
} from '@netverdict/proto';
import type { z } from 'zod';
import type { StateReader } from '../../api/route-context.ts';
import { Catalog } from '../../pipeline/catalog.ts';
import type { Finding } from '../../pipeline/finding.ts';
import type { Symptom } from '../../pipeline/symptom.ts';
import type { Verdict } from '../../pipeline/verdict.ts';
import { type SavedState, State } from '../../store/state.ts';
import type { NetworkView } from '../../topology/network-view.ts';
import { type AlarmCommand, alarmSettingsSchema, createAlarms } from '../index.ts';

type SettingsInput = z.input<typeof alarmSettingsSchema>;

export interface HarnessOptions {
  /** Each end is `device` or `device:port`. */
  links?: [string, string][];
  inventory?: Partial<Inventory>;
  /** The time at second 0. */
  startMs?: number;
}

/** The alarm stage on a clock that counts seconds, with its state saved as JSON. */
export class Harness {
  readonly events: IncidentEvent[] = [];
  readonly catalog: Catalog;
  readonly #network: NetworkView;
  readonly #committed = new Map<string, Map<string, string>>();
  readonly #startMs: number;
  #settings: z.output<typeof alarmSettingsSchema>;
  #state = new State();
  stage: ReturnType<typeof createAlarms>;
  nowMs: number;

  constructor(settings: SettingsInput = {}, options: HarnessOptions = {}) {
    const empty = { agents: [], devices: [], intervals: DEFAULT_INTERVALS };
    this.catalog = new Catalog({ ...empty, ...options.inventory });
    this.#network = networkOf(options.links ?? []);
    this.#settings = alarmSettingsSchema.parse(settings);
    this.#startMs = options.startMs ?? 0;
    this.nowMs = this.#startMs;
    this.stage = this.#create();
  }

  at(seconds: number): this {
    this.nowMs = this.#startMs + Math.round(seconds * 1_000);
    this.stage.advance(this.nowMs);
    return this;
  }

  /** Reports a major fault of this kind on a `device` or `device:port`, keyed `kind place`. */
  report(kind: string, place: string, changes: Partial<Verdict> = {}): this {
    this.stage.report(this.verdict(kind, place, changes), this.nowMs);
    return this;
  }

  transient(kind: string, place: string): this {
    this.stage.transient(this.verdict(kind, place), this.nowMs);
    return this;
  }

  withdraw(kind: string, place: string): this {
    this.stage.withdraw(`${kind} ${place}`, this.nowMs);
    return this;
  }

  verdict(kind: string, place: string, changes: Partial<Verdict> = {}): Verdict {
    return {
      key: `${kind} ${place}`,
      site: 'hq',
      severity: 'major',
      cause: { kind, ...portOf(place) },
      affected: [],
      summary: `${kind} at ${place}`,
      advice: 'Look at it.',
      evidence: [],
      sinceMs: this.nowMs,
      clearAfterMs: 10_000,
      ...changes,
    };
  }

  /** A detector's finding that the metric is too high. */
  anomaly(place: string, metric: string, changes: Partial<Finding> = {}): this {
    const port = portOf(place);
    const text = `${metric} is high at ${place}`;
    const finding: Finding = {
      origin: 'detector',
      name: metric,
      resource: { type: port.interface ? 'interface' : 'device', site: 'hq', ...port },
      agent: 'probe',
      active: true,
      timeMs: this.nowMs,
      severity: 'warning',
      summary: text,
      values: { [metric]: 1_000 },
      evidence: [{ type: 'anomaly', at: new Date(this.nowMs).toISOString(), text }],
      anomaly: { metric, direction: 'high' },
      ...changes,
    };
    return this.apply({ type: 'finding', finding });
  }

  command(command: AlarmCommand): this {
    return this.apply({ type: 'command', command });
  }

  apply(symptom: Symptom): this {
    this.stage.apply(symptom, this.nowMs);
    return this;
  }

  restart(settings?: SettingsInput): this {
    if (settings) this.#settings = alarmSettingsSchema.parse(settings);
    this.#state = new State(this.saved());
    this.stage = this.#create();
    return this;
  }

  saved(): SavedState {
    this.#commit();
    return new Map([...this.#committed.keys()].map((map) => [map, this.#parse(map)]));
  }

  read<Saved>(map: string): Map<string, Saved> {
    this.#commit();
    return this.#parse(map);
  }

  /** In reverse, since a store keeps no order. */
  #parse<Saved>(map: string): Map<string, Saved> {
    const entries = [...(this.#committed.get(map) ?? [])].reverse();
    return new Map(entries.map(([key, json]) => [key, JSON.parse(json)]));
  }

  get stored(): StateReader {
    const decided = async <Saved>(map: string): Promise<Map<string, Saved>> => this.read(map);
    const decidedEntry = async <Saved>(map: string, key: string): Promise<Saved | undefined> =>
      this.read<Saved>(map).get(key);
    return { decided, decidedEntry, evaluated: decided };
  }

  /** Every incident as its last event showed it. */
  get incidents(): Incident[] {
    return [...new Map(this.events.map(({ incident }) => [incident.id, incident])).values()];
  }

  get open(): Incident[] {
    return this.incidents.filter(({ state }) => state === 'open');
  }

  /** What people were told, as `seconds event kind`. */
  get pages(): string[] {
    return this.events
      .filter(({ notify }) => notify)
      .map(({ event, incident }) => {
        const seconds = (Date.parse(incident.updatedAt) - this.#startMs) / 1_000;
        return `${seconds} ${event} ${incident.cause.kind}`;
      });
  }

  #commit(): void {
    for (const { map, key, saved } of this.#state.takeChanges('hot')) {
      const values = this.#committed.get(map) ?? new Map<string, string>();
      if (saved === undefined) values.delete(key);
      else values.set(key, JSON.stringify(saved));
      this.#committed.set(map, values);
    }
  }

  #create(): ReturnType<typeof createAlarms> {
    const context = { catalog: this.catalog, state: this.#state };
    const emit = (event: IncidentEvent): number => this.events.push(event);
    return createAlarms(context, this.#settings, { network: this.#network, emit });
  }
}

function portOf(place: string): { device: string; interface?: string } {
  const [device = '', port] = place.split(':');
  return port === undefined ? { device } : { device, interface: port };
}

function networkOf(links: [string, string][]): NetworkView {
  const ends = links.flatMap(([a, b]) => [
    { ...portOf(a), peer: portOf(b) },
    { ...portOf(b), peer: portOf(a) },
  ]);
  const unknown = (): undefined => undefined;
  return {
    neighbors: (device: string): typeof ends => ends.filter((end) => end.device === device),
    facts: unknown,
    deviceAt: unknown,
    macOf: unknown,
    ipOf: unknown,
    locate: unknown,
    isGateway: (): boolean => false,
  };
}

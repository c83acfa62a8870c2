import type { Incident, IncidentEvent } from '@netverdict/proto';
import TinyQueue from 'tinyqueue';
import { compareText } from '../../collections.ts';
import type { State, StateMap } from '../../store/state.ts';
import { isoTime } from '../alarm.ts';
import type { Timer, Timers } from '../timers.ts';

/** State maps of the deciding stage that hold an `Incident` by its id. */
export const OPEN_INCIDENTS_MAP = 'incidents.open';
export const CLEARED_INCIDENTS_MAP = 'incidents.cleared';

const EVENT_FORMAT_VERSION = 1;
const GATHER_MS = 250;

export interface HistorySettings {
  capacity: number;
  retention: number;
}

type Clearing = { id: string; atMs: number };

/** Keeps incidents, which are never changed in place, and emits their events. */
export class IncidentStore {
  readonly #open: StateMap<Incident>;
  readonly #cleared: StateMap<Incident>;
  readonly #counters: StateMap<number>;
  readonly #oldestCleared = new TinyQueue<Clearing>(
    [],
    (a, b) => a.atMs - b.atMs || compareText(a.id, b.id),
  );
  readonly #history: HistorySettings;
  readonly #emit: (event: IncidentEvent) => void;
  readonly #unpublished: Timer;
  readonly #expiry: Timer;

  constructor(
    state: State,
    history: HistorySettings,
    timers: Timers,
    emit: (event: IncidentEvent) => void,
  ) {
    this.#open = state.hot(OPEN_INCIDENTS_MAP);
    this.#cleared = state.hot(CLEARED_INCIDENTS_MAP);
    this.#counters = state.hot('incidents.counters');
    this.#history = history;
    this.#emit = emit;
    this.#expiry = timers.create('history', (_, dueMs) => this.#trimHistory(dueMs));
    this.#unpublished = timers.create('publish', (id) => {
      const incident = this.get(id);
      if (incident) this.#send('updated', false, incident);
    });
    for (const { id, clearedAt } of this.#cleared.values()) {
      this.#oldestCleared.push({ id, atMs: Date.parse(clearedAt ?? '') });
    }
  }

  get(id: string): Incident | undefined {
    return this.#open.get(id) ?? this.#cleared.get(id);
  }

  openIds(): string[] {
    return [...this.#open.keys()].sort();
  }

  /** The event time keeps ids apart even after the state has been wiped. */
  nextId(nowMs: number): string {
    const serial = (this.#counters.get('serial') ?? 0) + 1;
    this.#counters.set('serial', serial);
    return `${Math.floor(nowMs / 1_000).toString(36)}-${serial}`;
  }

  publish(event: IncidentEvent['event'], notify: boolean, changed: Incident, nowMs: number): void {
    const incident = this.#save(changed, nowMs);
    this.#unpublished.cancel(incident.id);
    this.#send(event, notify, incident);
    if (event !== 'cleared') return;
    this.#oldestCleared.push({ id: incident.id, atMs: nowMs });
    this.#trimHistory(nowMs);
  }

  /** For changes that come by the thousand: all those of one moment share a quiet event. */
  publishSoon(changed: Incident, nowMs: number): void {
    this.#save(changed, nowMs);
    if (!this.#unpublished.isSet(changed.id)) this.#unpublished.set(changed.id, nowMs + GATHER_MS);
  }

  #save(changed: Incident, nowMs: number): Incident {
    const incident = { ...changed, revision: changed.revision + 1, updatedAt: isoTime(nowMs) };
    const isOpen = incident.state === 'open';
    (isOpen ? this.#open : this.#cleared).set(incident.id, incident);
    (isOpen ? this.#cleared : this.#open).delete(incident.id);
    return incident;
  }

  #send(event: IncidentEvent['event'], notify: boolean, incident: Incident): void {
    this.#emit({ formatVersion: EVENT_FORMAT_VERSION, event, notify, incident });
  }

  #trimHistory(nowMs: number): void {
    const { capacity, retention } = this.#history;
    for (let next = this.#oldestCleared.peek(); next; next = this.#oldestCleared.peek()) {
      const wasReopened = this.#cleared.get(next.id)?.clearedAt !== isoTime(next.atMs);
      if (!wasReopened && this.#cleared.size <= capacity && next.atMs + retention > nowMs) {
        this.#expiry.set('', next.atMs + retention);
        return;
      }
      this.#oldestCleared.pop();
      if (!wasReopened) this.#cleared.delete(next.id);
    }
  }
}

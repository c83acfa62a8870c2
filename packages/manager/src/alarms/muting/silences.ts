import { isDeepStrictEqual } from 'node:util';
import type { Incident } from '@netverdict/proto';
import type { Catalog } from '../../pipeline/catalog.ts';
import type { PartContext } from '../../pipeline/parts.ts';
import type { StateMap } from '../../store/state.ts';
import { isoTime } from '../alarm.ts';
import type { Timer, Timers } from '../timers.ts';
import { type MaintenanceWindow, type WindowStatus, windowStatus } from './maintenance.ts';
import { type Matcher, matches } from './matcher.ts';

export const SILENCES_MAP = 'alarms.silences';
/** The configured windows by name, for the API. */
export const MAINTENANCE_MAP = 'alarms.maintenance';
export const MAX_SILENCES = 1_000;

/** Keeps matching incidents from notifying for a while. They still show. */
export interface Silence {
  id: string;
  match: Matcher;
  /** Narrows it to one incident. */
  incidentId?: string;
  startsAt: string;
  endsAt: string;
  by: string;
  comment: string;
}

/** Without a start, it starts when it arrives. */
export type NewSilence = Omit<Silence, 'startsAt'> & { startsAt?: string };

/** Silences and maintenance windows. It calls `onChange` whenever one may have begun or ended. */
export class Silences {
  readonly #silences: StateMap<Silence>;
  readonly #shownWindows: StateMap<MaintenanceWindow>;
  readonly #windows: MaintenanceWindow[];
  readonly #statuses = new Map<string, WindowStatus>();
  readonly #catalog: Catalog;
  readonly #timer: Timer;
  readonly #onChange: (nowMs: number) => void;
  #siteZones: string[] | undefined;

  constructor(
    { state, catalog }: PartContext,
    windows: MaintenanceWindow[],
    timers: Timers,
    onChange: (nowMs: number) => void,
  ) {
    this.#silences = state.hot(SILENCES_MAP);
    this.#shownWindows = state.hot(MAINTENANCE_MAP);
    this.#windows = windows;
    this.#catalog = catalog;
    this.#onChange = onChange;
    this.#timer = timers.create('silences', (_, dueMs) => this.#review(dueMs));
  }

  /** Call once at the start, since the configuration may have changed. */
  start(nowMs: number): void {
    const configured = new Map(this.#windows.map((window) => [window.name, window]));
    for (const name of this.#shownWindows.keys()) {
      if (!configured.has(name)) this.#shownWindows.delete(name);
    }
    for (const [name, window] of configured) {
      if (isDeepStrictEqual(this.#shownWindows.get(name), window)) continue;
      this.#shownWindows.set(name, window);
    }
    this.#review(nowMs);
  }

  add(silence: NewSilence, nowMs: number): void {
    if (this.#silences.has(silence.id) || this.#silences.size >= MAX_SILENCES) return;
    this.#silences.set(silence.id, { ...silence, startsAt: silence.startsAt ?? isoTime(nowMs) });
    this.#review(nowMs);
  }

  end(id: string, nowMs: number): void {
    this.#silences.delete(id);
    this.#review(nowMs);
  }

  /** The ids of the silences and the names of the windows that cover it now. */
  covering(incident: Incident, nowMs: number): string[] {
    const siteZone = this.#catalog.calendar(incident.site).timeZone;
    const silences = [...this.#silences.values()].filter(
      ({ incidentId = incident.id, match, startsAt, endsAt }) =>
        incidentId === incident.id &&
        matches(match, incident, this.#catalog) &&
        Date.parse(startsAt) <= nowMs &&
        nowMs < Date.parse(endsAt),
    );
    const windows = this.#windows.filter(
      (window) =>
        this.#status(window, window.timeZone ?? siteZone, nowMs).active &&
        matches(window.match, incident, this.#catalog),
    );
    return [...silences.map(({ id }) => id).sort(), ...windows.map(({ name }) => name)];
  }

  #review(nowMs: number): void {
    let nextMs = Infinity;
    for (const { id, startsAt, endsAt } of this.#silences.values()) {
      const edgeMs = [Date.parse(startsAt), Date.parse(endsAt)].find((atMs) => atMs > nowMs);
      if (edgeMs === undefined) this.#silences.delete(id);
      else nextMs = Math.min(nextMs, edgeMs);
    }
    for (const window of this.#windows) {
      for (const zone of window.timeZone ? [window.timeZone] : this.#zonesOfSites()) {
        nextMs = Math.min(nextMs, this.#status(window, zone, nowMs).untilMs);
      }
    }
    if (nextMs < Infinity) this.#timer.set('', nextMs);
    else this.#timer.cancel('');
    this.#onChange(nowMs);
  }

  #status(window: MaintenanceWindow, zone: string, nowMs: number): WindowStatus {
    const key = `${zone} ${window.name}`;
    const known = this.#statuses.get(key);
    if (known && nowMs < known.untilMs) return known;
    const status = windowStatus(window, zone, nowMs);
    this.#statuses.set(key, status);
    return status;
  }

  #zonesOfSites(): string[] {
    if (this.#siteZones) return this.#siteZones;
    const members = [...this.#catalog.agents.values(), ...this.#catalog.devices.values()];
    const zones = members.map(({ site }) => this.#catalog.calendar(site).timeZone);
    this.#siteZones = [...new Set(['UTC', ...zones])];
    return this.#siteZones;
  }
}

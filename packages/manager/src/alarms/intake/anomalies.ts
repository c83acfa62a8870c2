import type { Finding } from '../../pipeline/finding.ts';
import type { PartContext } from '../../pipeline/parts.ts';
import type { Propagation } from '../../propagation/propagation.ts';
import type { StateMap } from '../../store/state.ts';
import type { AlarmSink } from '../alarm.ts';
import type { Timer, Timers } from '../timers.ts';
import { findingCause, findingKey } from './raw-alarms.ts';

/** A detector only clears on a normal sample, which a port that was taken out never gives. */
const EXPIRY_MS = 24 * 3_600_000;

const ADVICE =
  'This departs from what was learned as normal, and no rule explains it. ' +
  'Check whether a change or a planned job does.';

export interface AnomalyParts {
  timers: Timers;
  propagation: Propagation;
  sink: AlarmSink;
  onExpired(key: string, nowMs: number): void;
}

/** Turns detectors' findings into supporting verdicts, unless they are part of a traffic path. */
export class Anomalies {
  readonly #sinceMs: StateMap<number>;
  readonly #parts: AnomalyParts;
  readonly #expiry: Timer;
  readonly #clearAfterMs: number;

  constructor({ state, catalog }: PartContext, parts: AnomalyParts) {
    this.#sinceMs = state.hot('alarms.anomalies');
    this.#parts = parts;
    this.#clearAfterMs = Math.max(10_000, 2 * catalog.intervals.snmpMs);
    this.#expiry = parts.timers.create('anomaly', (key, dueMs) => {
      this.#end(key, dueMs);
      parts.onExpired(key, dueMs);
    });
  }

  apply(finding: Finding, nowMs: number): void {
    const key = findingKey(finding);
    if (!finding.active) {
      this.#end(key, nowMs);
      return;
    }
    const sinceMs = this.#sinceMs.get(key) ?? finding.timeMs;
    this.#sinceMs.set(key, sinceMs);
    this.#expiry.set(key, nowMs + EXPIRY_MS);
    if (this.#parts.propagation.absorb(key, finding, nowMs)) return;
    const { resource, severity, summary, evidence } = finding;
    const alarm = {
      key,
      site: resource.site,
      severity,
      cause: findingCause('anomaly', finding),
      affected: [],
      summary,
      advice: ADVICE,
      evidence,
      sinceMs,
      clearAfterMs: this.#clearAfterMs,
      supporting: true,
    };
    this.#parts.sink.report(alarm, nowMs);
  }

  #end(key: string, nowMs: number): void {
    this.#sinceMs.delete(key);
    this.#expiry.cancel(key);
    this.#parts.propagation.end(key, nowMs);
    this.#parts.sink.withdraw(key, nowMs);
  }
}

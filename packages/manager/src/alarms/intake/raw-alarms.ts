import type { Cause, Trap } from '@netverdict/proto';
import type { Finding } from '../../pipeline/finding.ts';
import { resourceKey } from '../../pipeline/sample.ts';
import type { Verdict } from '../../pipeline/verdict.ts';
import type { State, StateMap } from '../../store/state.ts';
import type { Subject } from '../muting/matcher.ts';

/**
 * A verdict, a finding or a trap as the log and sequence rules see it. Its kind is the verdict's
 * own, `finding:NAME` or `trap:NAME`.
 */
export interface RawAlarm extends Subject {
  /** A verdict's key, or the like for the others. */
  key: string;
  /** A `transient` one was gone before it was confirmed. A `momentary` one has no clear. */
  event: 'raised' | 'changed' | 'cleared' | 'transient' | 'momentary';
  timeMs: number;
  summary: string;
}

type Condition = Omit<RawAlarm, 'event'>;

export function findingKey({ origin, name, resource }: Finding): string {
  return `${origin}:${name}:${resourceKey(resource)}`;
}

export function findingCause(kind: string, { resource }: Finding): Cause {
  const { device, interface: port, segment } = resource;
  return {
    kind,
    ...(device && { device }),
    ...(port && { interface: port }),
    ...(segment && { segment }),
  };
}

export function verdictCondition(verdict: Verdict): Condition {
  const { key, site, severity, cause, summary, sinceMs } = verdict;
  return { key, site, severity, cause, summary, timeMs: sinceMs };
}

export function findingCondition(finding: Finding): Condition {
  const { resource, severity, summary, timeMs } = finding;
  const cause = findingCause(`finding:${finding.name}`, finding);
  return { key: findingKey(finding), site: resource.site, severity, cause, summary, timeMs };
}

export function trapAlarm(trap: Trap, site: string, timeMs: number): RawAlarm {
  const { device, interface: port } = trap;
  const name = trap.name === 'other' ? trap.oid : trap.name;
  return {
    key: JSON.stringify(['trap', name, device, port]),
    event: 'momentary',
    site,
    severity: 'indeterminate',
    cause: { kind: `trap:${name}`, device, ...(port && { interface: port }) },
    summary: `${device} sent the trap ${name}${port ? ` for ${port}` : ''}`,
    timeMs,
  };
}

/** Turns conditions, which their sources repeat at will, into the moments at which they change. */
export class Transitions {
  readonly #present: StateMap<Condition>;
  readonly #onAlarm: (alarm: RawAlarm, nowMs: number) => void;

  constructor(state: State, onAlarm: (alarm: RawAlarm, nowMs: number) => void) {
    this.#present = state.hot('alarms.present');
    this.#onAlarm = onAlarm;
  }

  holds(condition: Condition, nowMs: number): void {
    const before = this.#present.get(condition.key);
    const isSameKind = before?.cause.kind === condition.cause.kind;
    if (isSameKind && before.severity === condition.severity) return;
    this.#present.set(condition.key, condition);
    const timeMs = before ? nowMs : Math.min(condition.timeMs, nowMs);
    this.#onAlarm({ ...condition, event: isSameKind ? 'changed' : 'raised', timeMs }, nowMs);
  }

  ended(key: string, nowMs: number): void {
    const condition = this.#present.get(key);
    if (!condition) return;
    this.#present.delete(key);
    this.#onAlarm({ ...condition, event: 'cleared', timeMs: nowMs }, nowMs);
  }

  isPresent(key: string): boolean {
    return this.#present.has(key);
  }
}

import type { AlarmSink } from '../alarms/alarm.ts';
import type { RawAlarm } from '../alarms/intake/raw-alarms.ts';
import { MultiIndex } from '../alarms/multi-index.ts';
import { matches, type Subject } from '../alarms/muting/matcher.ts';
import type { Timer, Timers } from '../alarms/timers.ts';
import type { Catalog } from '../pipeline/catalog.ts';
import type { PartContext } from '../pipeline/parts.ts';
import type { StateMap } from '../store/state.ts';
import { findMatch, type Occurrence, occurrenceId } from './matching.ts';
import { type SequenceRule, type SequenceSettings, scopeOf } from './sequence-rule.ts';
import { type SequenceMatch, sequenceVerdict } from './sequence-verdict.ts';

const MAX_RECENT_PER_SCOPE = 1_000;
const MAX_PRESENT_PER_MATCH = 1_000;

/** Holds, by rule, how many alarms were forgotten because one scope had too many. */
export const SEQUENCE_EVICTIONS_MAP = 'sequences.evictions';

export interface SequenceParts {
  timers: Timers;
  sink: AlarmSink;
  /** Whether the raw alarm with this key holds now. */
  isPresent(key: string): boolean;
}

/** Runs the sequence rules over raw alarms. State is kept by rule and scope, under one key. */
export class Sequences {
  readonly #rules: Map<string, SequenceRule>;
  readonly #rulesByKind = new MultiIndex();
  readonly #recent: StateMap<Occurrence[]>;
  readonly #matches: StateMap<SequenceMatch>;
  readonly #evictions: StateMap<number>;
  readonly #matchesByOccurrence = new MultiIndex();
  readonly #matchesByPresent = new MultiIndex();
  readonly #catalog: Catalog;
  readonly #parts: SequenceParts;
  readonly #supersedes: boolean;
  /** How late an alarm may arrive and still find its place. */
  readonly #latenessMs: number;
  readonly #forget: Timer;
  readonly #hold: Timer;
  readonly #linger: Timer;

  constructor({ state, catalog }: PartContext, settings: SequenceSettings, parts: SequenceParts) {
    this.#rules = new Map(settings.sequences.map((rule) => [rule.name, rule]));
    for (const { name, steps } of settings.sequences) {
      this.#rulesByKind.set(
        name,
        steps.map(({ alarm }) => alarm),
      );
    }
    this.#recent = state.hot('sequences.recent');
    this.#matches = state.hot('sequences.matches');
    this.#evictions = state.hot(SEQUENCE_EVICTIONS_MAP);
    this.#catalog = catalog;
    this.#parts = parts;
    this.#supersedes = settings.supersedeSequences;
    this.#latenessMs = Math.max(10_000, catalog.intervals.snmpMs);
    const { timers } = parts;
    this.#forget = timers.create('sequence-forget', (key) => this.#recent.delete(key));
    this.#hold = timers.create('sequence-hold', (key, dueMs) => this.#publish(key, dueMs));
    this.#linger = timers.create('sequence-linger', (key, dueMs) => this.#endIfOver(key, dueMs));
    for (const [key, match] of this.#matches.entries()) this.#index(key, match);
  }

  /** Whether a null rule keeps this alarm from opening an incident. */
  hides(subject: Subject): boolean {
    return this.#rulesFor(subject).some(
      (rule) => rule.hide && this.#fits(rule, subject).length > 0,
    );
  }

  observe(alarm: RawAlarm, nowMs: number): void {
    if (alarm.event === 'changed') return;
    if (alarm.event === 'cleared') {
      this.#cleared(alarm.key, nowMs);
      return;
    }
    const touched = this.#rulesFor(alarm).flatMap((rule) => this.#offer(rule, alarm, nowMs));
    // Larger matches go first, so that those they contain never open an incident.
    const size = (key: string): number => this.#matches.get(key)?.occurrences.length ?? 0;
    const keys = [...new Set(touched)].sort((a, b) => size(b) - size(a));
    for (const key of keys) this.#publish(key, nowMs);
  }

  /** Ends the match with this verdict key, if there is one. */
  end(key: string, nowMs: number): void {
    if (!this.#matches.has(key)) return;
    this.#matches.delete(key);
    this.#index(key, undefined);
    this.#hold.cancel(key);
    this.#linger.cancel(key);
    this.#parts.sink.withdraw(key, nowMs);
  }

  dropUnknownRules(nowMs: number): void {
    for (const key of [...this.#matches.keys()].sort()) {
      if (!this.#rules.get(this.#matches.get(key)?.rule ?? '')?.fault) this.end(key, nowMs);
    }
  }

  #rulesFor({ cause }: Subject): SequenceRule[] {
    return this.#rulesByKind.idsOf(cause.kind).flatMap((name) => this.#rules.get(name) ?? []);
  }

  #fits(rule: SequenceRule, subject: Subject): number[] {
    return rule.steps.flatMap((step, index) =>
      step.alarm === subject.cause.kind && matches(step, subject, this.#catalog) ? [index] : [],
    );
  }

  /** Returns the keys of the matches whose verdicts may have changed. */
  #offer(rule: SequenceRule, alarm: RawAlarm, nowMs: number): string[] {
    const scope = scopeOf(rule.scope, alarm, this.#catalog);
    const steps = this.#fits(rule, alarm);
    if (rule.hide || !scope || steps.length === 0) return [];
    const key = `sequence:${JSON.stringify([rule.name, ...scope])}`;
    if (this.#matchesByOccurrence.has(occurrenceId(alarm), key)) return [];

    const occurrences = findMatch(rule, this.#remember(key, rule, { ...alarm, steps }, nowMs));
    if (!occurrences) return [];
    this.#recent.delete(key);
    this.#forget.cancel(key);

    const before = this.#matches.get(key);
    const keys = new Set([...(before?.present ?? []), ...occurrences.map((each) => each.key)]);
    const present = [...keys].filter(this.#parts.isPresent).slice(-MAX_PRESENT_PER_MATCH);
    const sinceMs = before?.sinceMs ?? occurrences[0]?.timeMs ?? nowMs;
    const count = (before?.count ?? 0) + 1;
    this.#save(key, { rule: rule.name, scope, sinceMs, count, occurrences, present });
    if (!before && rule.hold) this.#hold.set(key, nowMs + rule.hold);
    if (present.length === 0 || occurrences.some(({ event }) => event !== 'raised')) {
      this.#linger.set(key, nowMs + (rule.hold ?? 0) + rule.clearAfter);
    }
    const shared = [...(before?.occurrences ?? []), ...occurrences].map(occurrenceId);
    return this.#matchesByOccurrence.find(shared);
  }

  #remember(key: string, rule: SequenceRule, added: Occurrence, nowMs: number): Occurrence[] {
    const keptMs = (rule.within ?? 0) + this.#latenessMs;
    // Steps are checked again, since the rule may have been edited since these were saved.
    const recent = (this.#recent.get(key) ?? []).filter(
      (each) =>
        each.timeMs >= added.timeMs - keptMs &&
        each.steps.every((step) => rule.steps[step]?.alarm === each.cause.kind) &&
        !(each.timeMs === added.timeMs && occurrenceId(each) === occurrenceId(added)),
    );
    recent.splice(recent.findLastIndex(({ timeMs }) => timeMs <= added.timeMs) + 1, 0, added);
    if (recent.length > MAX_RECENT_PER_SCOPE) {
      recent.shift();
      this.#evictions.set(rule.name, (this.#evictions.get(rule.name) ?? 0) + 1);
    }
    this.#recent.set(key, recent);
    this.#forget.set(key, nowMs + keptMs);
    return recent;
  }

  #cleared(alarmKey: string, nowMs: number): void {
    for (const key of this.#matchesByPresent.find([alarmKey])) {
      const match = this.#matches.get(key);
      if (!match) continue;
      this.#save(key, { ...match, present: match.present.filter((each) => each !== alarmKey) });
      this.#endIfOver(key, nowMs);
    }
  }

  #endIfOver(key: string, nowMs: number): void {
    if (this.#matches.get(key)?.present.length === 0 && !this.#linger.isSet(key)) {
      this.end(key, nowMs);
    }
  }

  #publish(key: string, nowMs: number): void {
    const match = this.#matches.get(key);
    const rule = this.#rules.get(match?.rule ?? '');
    if (!match || !rule || this.#hold.isSet(key)) return;
    const verdict = sequenceVerdict(key, rule, match, this.#supersedes ? this.#within(match) : []);
    if (verdict) this.#parts.sink.report(verdict, nowMs);
  }

  /** The matches whose alarms are a strict subset of this one's. */
  #within(match: SequenceMatch): string[] {
    const ids = new Set(match.occurrences.map(occurrenceId));
    return this.#matchesByOccurrence.find(ids).filter((key) => {
      const others = this.#matches.get(key)?.occurrences ?? [];
      return others.length < ids.size && others.every((each) => ids.has(occurrenceId(each)));
    });
  }

  #save(key: string, match: SequenceMatch): void {
    this.#matches.set(key, match);
    this.#index(key, match);
  }

  #index(key: string, match: SequenceMatch | undefined): void {
    this.#matchesByOccurrence.set(key, match?.occurrences.map(occurrenceId) ?? []);
    this.#matchesByPresent.set(key, match?.present ?? []);
  }
}

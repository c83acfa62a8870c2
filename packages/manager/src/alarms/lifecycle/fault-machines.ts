import { isDeepStrictEqual } from 'node:util';
import { SEVERITIES } from '@netverdict/proto';
import { compareText } from '../../collections.ts';
import type { PartContext } from '../../pipeline/parts.ts';
import type { StateMap } from '../../store/state.ts';
import type { Alarm } from '../alarm.ts';
import { MultiIndex } from '../multi-index.ts';
import type { Timer, Timers } from '../timers.ts';
import { type Fault, type FaultListener, resourceOf } from './fault.ts';
import { type LifecycleSettings, type RepeatTimes, repeatTimes } from './settings.ts';

interface Machine extends Fault {
  /** An idle machine only remembers recent appearances. */
  phase: 'idle' | 'waiting' | 'reported' | 'clearing';
  /** Whether the listener knows of it. */
  raised: boolean;
  /** The highest priority reported since it was last idle; 0 if no defect was confirmed. */
  reportedPriority: number;
  onsetsMs: number[];
  lastClear?: { atMs: number; incidentId: string };
}

/**
 * The fault notification generator of IEEE 802.1Q, one for each resource, with flap detection:
 * transients stay hidden, repeats are reported once, and a worse defect is reported at once.
 */
export class FaultMachines {
  readonly #machines: StateMap<Machine>;
  readonly #byVerdictKey = new MultiIndex();
  readonly #settings: LifecycleSettings;
  readonly #times: RepeatTimes;
  readonly #timer: Timer;
  readonly #listener: FaultListener;

  constructor(
    context: PartContext,
    settings: LifecycleSettings,
    timers: Timers,
    listener: FaultListener,
  ) {
    this.#machines = context.state.hot('alarms.machines');
    this.#settings = settings;
    this.#times = repeatTimes(settings, context.catalog.intervals);
    this.#listener = listener;
    this.#timer = timers.create('machine', (resource, dueMs) => this.#expire(resource, dueMs));
    for (const [resource, machine] of this.#machines.entries()) this.#index(resource, machine);
  }

  fault(resource: string): Fault | undefined {
    const machine = this.#machines.get(resource);
    return machine?.raised ? machine : undefined;
  }

  /** Whether this verdict is present, or gone but not yet cleared. */
  holds(key: string): boolean {
    return this.#byVerdictKey.has(key);
  }

  report(alarm: Alarm, nowMs: number): void {
    const [resource, machine] = this.#machineFor(alarm);
    const displaced = (alarm.replaces ?? []).filter((key) => key !== alarm.key && this.holds(key));
    const known = machine.defects.find(({ key }) => key === alarm.key);
    if (displaced.length === 0 && isDeepStrictEqual(known, alarm)) return;

    const replaced = displaced.flatMap((key) => this.#displace(key, resource, nowMs));
    const appears = machine.defects.length === 0;
    const dropped = new Set([alarm.key, ...displaced]);
    machine.defects = [...machine.defects.filter(({ key }) => !dropped.has(key)), alarm].sort(
      (a, b) => this.#priority(b) - this.#priority(a) || compareText(a.key, b.key),
    );
    if (appears) this.#countOnset(machine, alarm, nowMs);
    if (displaced.includes(machine.named.key)) machine.named = alarm;

    const waitMs = this.#setting(alarm, 'alarmAfter') ?? 0;
    if (machine.reportedPriority > 0 || replaced.length > 0 || waitMs === 0) {
      this.#confirm(resource, machine, replaced, nowMs);
      return;
    }
    if (appears) this.#timer.set(resource, nowMs + waitMs);
    machine.phase = 'waiting';
    this.#publish(resource, machine, [], nowMs);
  }

  withdraw(key: string, nowMs: number): void {
    const [resource] = this.#byVerdictKey.idsOf(key);
    const machine = resource === undefined ? undefined : this.#machines.get(resource);
    const gone = machine?.defects.find((defect) => defect.key === key);
    if (resource === undefined || !machine || !gone) return;
    machine.defects = machine.defects.filter((defect) => defect !== gone);
    if (machine.defects.length === 0) this.#subside(resource, machine, gone, nowMs);
    else if (machine.phase === 'reported') this.#confirm(resource, machine, [], nowMs);
    else this.#publish(resource, machine, [], nowMs);
  }

  /** Returns false if it was counted before, or the fault is present anyway. */
  transient(alarm: Alarm, nowMs: number): boolean {
    const [resource, machine] = this.#machineFor(alarm);
    if (machine.defects.length > 0 || machine.onsetsMs.at(-1) === nowMs) return false;
    this.#countOnset(machine, alarm, nowMs);
    this.#subside(resource, machine, alarm, nowMs);
    return true;
  }

  postponeUntil(dueMs: number): void {
    this.#timer.postponeUntil(dueMs);
  }

  #machineFor(alarm: Alarm): [resource: string, machine: Machine] {
    const [resource = resourceOf(alarm)] = this.#byVerdictKey.idsOf(alarm.key);
    const machine = this.#machines.get(resource) ?? {
      phase: 'idle',
      raised: false,
      named: alarm,
      defects: [],
      inherited: false,
      flapping: false,
      count: 0,
      reportedPriority: 0,
      onsetsMs: [],
    };
    return [resource, machine];
  }

  /** Takes a replaced verdict from its resource, and returns that resource if its fault ends. */
  #displace(key: string, successor: string, nowMs: number): string[] {
    const [resource = successor] = this.#byVerdictKey.idsOf(key);
    const machine = this.#machines.get(resource);
    if (resource === successor || !machine) return [];
    if (machine.defects.some((defect) => defect.key !== key)) {
      this.withdraw(key, nowMs);
      return [];
    }
    this.#machines.delete(resource);
    this.#byVerdictKey.set(resource, []);
    this.#timer.cancel(resource);
    return machine.raised ? [resource] : [];
  }

  #countOnset(machine: Machine, alarm: Alarm, nowMs: number): void {
    const { count } = this.#settings.flapping;
    const recentMs = machine.onsetsMs.filter((atMs) => nowMs - atMs <= this.#times.flapWindowMs);
    machine.onsetsMs = [...recentMs, nowMs].slice(-count);
    machine.flapping ||= machine.onsetsMs.length >= count;
    machine.count += 1;
    if (machine.raised) return;

    const { lastClear } = machine;
    const awayMs = lastClear ? Math.max(0, alarm.sinceMs - lastClear.atMs) : Infinity;
    if (lastClear && (machine.flapping || awayMs < this.#times.reopenWithinMs)) {
      machine.reopens = lastClear.incidentId;
    } else {
      delete machine.reopens;
      machine.count = machine.onsetsMs.length;
    }
  }

  #confirm(resource: string, machine: Machine, replaced: string[], nowMs: number): void {
    const [worst = machine.named] = machine.defects;
    const priority = this.#priority(worst);
    machine.inherited = worst.key !== machine.named.key && priority <= machine.reportedPriority;
    machine.reportedPriority = Math.max(machine.reportedPriority, priority);
    machine.named = worst;
    machine.raised = true;
    if (machine.phase !== 'reported') {
      if (machine.flapping) this.#timer.set(resource, nowMs + this.#times.flapQuietMs);
      else this.#timer.cancel(resource);
    }
    machine.phase = 'reported';
    this.#publish(resource, machine, replaced, nowMs);
  }

  /** The last defect has gone. */
  #subside(resource: string, machine: Machine, last: Alarm, nowMs: number): void {
    if (machine.flapping && machine.reportedPriority === 0) {
      machine.named = { ...last, severity: 'warning' };
      machine.raised = true;
    }
    if (!machine.raised) {
      this.#rest(resource, machine, nowMs);
      return;
    }
    const { named, flapping, reopens } = machine;
    const clearAfterMs = this.#setting(named, 'clearAfter') ?? named.clearAfterMs;
    const distrustMs = reopens === undefined ? 0 : 2 * this.#times.reopenWithinMs;
    const holdMs = Math.max(clearAfterMs + distrustMs, flapping ? this.#times.flapQuietMs : 0);
    machine.phase = 'clearing';
    this.#timer.set(resource, nowMs + holdMs);
    this.#publish(resource, machine, [], nowMs);
  }

  #expire(resource: string, nowMs: number): void {
    const machine = this.#machines.get(resource);
    if (!machine) return;
    if (machine.phase === 'idle') {
      this.#machines.delete(resource);
    } else if (machine.phase === 'waiting') {
      this.#confirm(resource, machine, [], nowMs);
    } else if (machine.phase === 'reported') {
      machine.flapping = false;
      this.#publish(resource, machine, [], nowMs);
    } else {
      machine.raised = false;
      const incidentId = this.#listener.clear(resource, nowMs);
      if (incidentId !== undefined) machine.lastClear = { atMs: nowMs, incidentId };
      if (machine.flapping) machine.onsetsMs = [];
      this.#rest(resource, machine, nowMs);
    }
  }

  #rest(resource: string, machine: Machine, nowMs: number): void {
    machine.phase = 'idle';
    machine.flapping = false;
    machine.reportedPriority = 0;
    machine.named = { ...machine.named, affected: [], evidence: [] };
    const { flapWindowMs, reopenWithinMs } = this.#times;
    this.#timer.set(resource, nowMs + Math.max(flapWindowMs, reopenWithinMs));
    this.#publish(resource, machine, [], nowMs);
  }

  #publish(resource: string, machine: Machine, replaced: string[], nowMs: number): void {
    this.#machines.set(resource, machine);
    this.#index(resource, machine);
    if (machine.raised) this.#listener.raise(resource, replaced, nowMs);
  }

  #index(resource: string, { defects, named, raised }: Machine): void {
    const keys = defects.map(({ key }) => key);
    this.#byVerdictKey.set(resource, raised ? [named.key, ...keys] : keys);
  }

  #setting(alarm: Alarm, name: 'alarmAfter' | 'clearAfter'): number | undefined {
    return this.#settings.kinds[alarm.cause.kind]?.[name] ?? this.#settings[name];
  }

  #priority(alarm: Alarm): number {
    const rank = SEVERITIES.length - SEVERITIES.indexOf(alarm.severity);
    return 100 * rank + (this.#settings.kinds[alarm.cause.kind]?.priority ?? 0);
  }
}

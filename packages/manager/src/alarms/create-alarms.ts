import type { Finding } from '../pipeline/finding.ts';
import type { Decider, PartContext } from '../pipeline/parts.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import type { Verdict, VerdictSink } from '../pipeline/verdict.ts';
import { Propagation } from '../propagation/propagation.ts';
import { Sequences } from '../sequences/sequences.ts';
import type { Alarm } from './alarm.ts';
import type { AlarmCommand } from './commands.ts';
import {
  type AlarmDependencies,
  createIncidents,
  type Incidents,
} from './incidents/create-incidents.ts';
import { Anomalies } from './intake/anomalies.ts';
import { Hiding } from './intake/hiding.ts';
import { OverloadQueue } from './intake/overload-queue.ts';
import {
  findingCondition,
  findingKey,
  type RawAlarm,
  Transitions,
  trapAlarm,
  verdictCondition,
} from './intake/raw-alarms.ts';
import { Filters } from './muting/filters.ts';
import { AlarmLog } from './records/alarm-log.ts';
import { DowntimeRecorder } from './records/downtime.ts';
import type { AlarmSettings } from './settings.ts';
import { Timers } from './timers.ts';

/**
 * Turns verdicts into incidents. A verdict is first recorded and offered to the sequence rules; it
 * then passes the filters, the overload queue and its resource's machine, and is folded or opened.
 */
export function createAlarms(
  context: PartContext,
  settings: AlarmSettings,
  dependencies: AlarmDependencies,
): Required<Decider> & VerdictSink {
  return new AlarmStage(context, settings, dependencies);
}

class AlarmStage implements Decider, VerdictSink {
  readonly #context: PartContext;
  readonly #timers: Timers;
  readonly #incidents: Incidents;
  readonly #filters: Filters;
  readonly #entrance: Hiding;
  readonly #transitions: Transitions;
  readonly #log: AlarmLog;
  readonly #downtime: DowntimeRecorder;
  readonly #sequences: Sequences;
  readonly #anomalies: Anomalies;
  #started = false;

  constructor(context: PartContext, settings: AlarmSettings, dependencies: AlarmDependencies) {
    const { state } = context;
    const timers = new Timers(state);
    this.#context = context;
    this.#timers = timers;
    this.#incidents = createIncidents(context, settings, timers, dependencies);
    this.#filters = new Filters(context, settings.filters);

    const { machines } = this.#incidents;
    const isShown = (key: string): boolean => machines.holds(key);
    const hides = (alarm: Alarm): boolean => this.#hides(alarm);
    const queue = new OverloadQueue(state, settings.overload, { timers, isShown, next: machines });
    const sink = new Hiding(state, { hides, isShown, next: queue });
    this.#entrance = sink;

    this.#transitions = new Transitions(state, (alarm, nowMs) => this.#record(alarm, nowMs));
    this.#log = new AlarmLog(state, settings.log, timers, sink);
    this.#downtime = new DowntimeRecorder(state);
    const isPresent = (key: string): boolean => this.#transitions.isPresent(key);
    this.#sequences = new Sequences(context, settings, { timers, sink, isPresent });
    const { network } = dependencies;
    const propagation = new Propagation(context, settings.propagation, { timers, sink, network });
    const onExpired = (key: string, nowMs: number): void => this.#transitions.ended(key, nowMs);
    this.#anomalies = new Anomalies(context, { timers, sink, propagation, onExpired });
  }

  report(verdict: Verdict, nowMs: number): void {
    this.advance(nowMs);
    this.#downtime.report(verdict, nowMs);
    this.#transitions.holds(verdictCondition(verdict), nowMs);
    this.#entrance.report(verdict, nowMs);
    for (const key of verdict.replaces ?? []) {
      if (key !== verdict.key) this.#transitions.ended(key, nowMs);
    }
  }

  withdraw(key: string, nowMs: number): void {
    this.advance(nowMs);
    this.#downtime.withdraw(key, nowMs);
    this.#entrance.withdraw(key, nowMs);
    this.#transitions.ended(key, nowMs);
  }

  transient(verdict: Verdict, nowMs: number): void {
    this.advance(nowMs);
    if (!this.#hides(verdict) && !this.#incidents.machines.transient(verdict, nowMs)) return;
    this.#record({ ...verdictCondition(verdict), event: 'transient' }, nowMs);
  }

  apply(symptom: Symptom, nowMs: number): void {
    this.advance(nowMs);
    if (symptom.type === 'finding') this.#applyFinding(symptom.finding, nowMs);
    if (symptom.type === 'command') this.#applyCommand(symptom.command, nowMs);
    if (symptom.type === 'trap') {
      const site = this.#context.catalog.devices.get(symptom.trap.device)?.site;
      if (site !== undefined) this.#record(trapAlarm(symptom.trap, site, symptom.timeMs), nowMs);
    }
  }

  /** Every input calls this first, so a deadline comes before an input of the same moment. */
  advance(nowMs: number): void {
    this.#timers.fireDue(nowMs);
    if (this.#started) return;
    this.#started = true;
    // The configuration may have changed since the state was saved.
    this.#incidents.silences.start(nowMs);
    this.#entrance.review(nowMs);
    this.#sequences.dropUnknownRules(nowMs);
    this.#log.trim(nowMs);
  }

  /** Calm that nobody observed clears nothing: sources first get the time to report again. */
  resume(nowMs: number): void {
    const graceMs = 3 * this.#context.catalog.intervals.pingMs;
    this.#incidents.machines.postponeUntil(nowMs + graceMs);
    this.#timers.postponeUntil(nowMs);
  }

  #hides(alarm: Alarm): boolean {
    return this.#filters.actionFor(alarm) !== undefined || this.#sequences.hides(alarm);
  }

  #record(alarm: RawAlarm, nowMs: number): void {
    const isDiscarded = this.#filters.actionFor(alarm) === 'discard';
    if (!isDiscarded) this.#log.write(alarm, nowMs);
    if (!isDiscarded || alarm.event === 'cleared') this.#sequences.observe(alarm, nowMs);
  }

  #applyFinding(finding: Finding, nowMs: number): void {
    if (finding.active) this.#transitions.holds(findingCondition(finding), nowMs);
    if (finding.origin === 'detector') this.#anomalies.apply(finding, nowMs);
    if (!finding.active) this.#transitions.ended(findingKey(finding), nowMs);
  }

  #applyCommand(command: AlarmCommand, nowMs: number): void {
    switch (command.action) {
      case 'silence':
        this.#incidents.silences.add(command.silence, nowMs);
        break;
      case 'end-silence':
        this.#incidents.silences.end(command.silenceId, nowMs);
        break;
      case 'suspend-filter':
        this.#filters.setSuspended(command.name, command.suspended);
        this.#entrance.review(nowMs);
        break;
      case 'suspend-log':
        this.#log.setSuspended(command.suspended);
        break;
      case 'purge-log':
        this.#log.purge(command.throughId, nowMs);
        break;
      default:
        for (const key of this.#incidents.command(command, nowMs)) this.#sequences.end(key, nowMs);
    }
  }
}

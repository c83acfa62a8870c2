import type { IncidentEvent } from '@netverdict/proto';
import type { Decider, PartContext } from '../pipeline/parts.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import type { Verdict, VerdictSink } from '../pipeline/verdict.ts';
import type { NetworkView } from '../topology/network-view.ts';
import { Fixes } from './incidents/fixes.ts';
import { Folding } from './incidents/folding.ts';
import { IncidentDesk } from './incidents/incident-desk.ts';
import { IncidentStore } from './incidents/incident-store.ts';
import type { Fault } from './lifecycle/fault.ts';
import { FaultMachines } from './lifecycle/fault-machines.ts';
import type { AlarmSettings } from './settings.ts';
import { Timers } from './timers.ts';

export interface AlarmDependencies {
  network: NetworkView;
  emit(event: IncidentEvent): void;
}

export function createAlarms(
  context: PartContext,
  settings: AlarmSettings,
  { network, emit }: AlarmDependencies,
): Decider & VerdictSink {
  const { state } = context;
  const timers = new Timers(state);
  const store = new IncidentStore(state, settings.history, timers, emit);
  const desk = new IncidentDesk(state, store, new Fixes(state), {
    notifySupporting: settings.notifyAnomalies,
    silencing: (): string[] => [],
  });
  const folding: Folding = new Folding(context, {
    network,
    desk,
    timers,
    faultOf: (resource: string): Fault | undefined => machines.fault(resource),
  });
  const machines = new FaultMachines(context, settings, timers, folding);
  folding.restoreIndexes();
  return {
    report(verdict: Verdict, nowMs: number): void {
      timers.fireDue(nowMs);
      machines.report(verdict, nowMs);
    },
    withdraw(key: string, nowMs: number): void {
      timers.fireDue(nowMs);
      machines.withdraw(key, nowMs);
    },
    transient(verdict: Verdict, nowMs: number): void {
      timers.fireDue(nowMs);
      machines.transient(verdict, nowMs);
    },
    apply: (_symptom: Symptom, nowMs: number): void => timers.fireDue(nowMs),
    advance: (nowMs: number): void => timers.fireDue(nowMs),
  };
}

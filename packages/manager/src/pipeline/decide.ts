import type { IncidentEvent } from '@netverdict/proto';
import { createAlarms } from '../alarms/index.ts';
import { createReachability } from '../correlation/index.ts';
import { createDiagnosis, type Question } from '../diagnosis/index.ts';
import { createTopology } from '../topology/index.ts';
import type { Decider, PartContext } from './parts.ts';
import type { ManagerSettings } from './settings.ts';

export interface DeciderOutputs {
  emit(event: IncidentEvent): void;
  ask(question: Question): void;
}

/** The second stage: from symptoms to incidents. Each part sees a symptom after those before it. */
export function createDecider(
  context: PartContext,
  settings: ManagerSettings,
  { emit, ask }: DeciderOutputs,
): Required<Decider> {
  const topology = createTopology(context, settings.topology);
  const alarms = createAlarms(context, settings.alarms, { network: topology, emit });
  const reachability = createReachability(context, { topology, verdicts: alarms, ask });
  const diagnosis = createDiagnosis(context, settings.ruleSet, {
    network: topology,
    verdicts: alarms,
    ask,
  });
  const parts: Decider[] = [topology, alarms, reachability, diagnosis];

  return {
    apply(symptom, nowMs): void {
      for (const part of parts) part.apply(symptom, nowMs);
    },
    advance(nowMs): void {
      for (const part of parts) part.advance(nowMs);
    },
    resume(nowMs): void {
      for (const part of parts) part.resume?.(nowMs);
    },
  };
}

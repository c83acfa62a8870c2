import type { IncidentEvent } from '@netverdict/proto';
import type { Question } from '../diagnosis/index.ts';
import type { Decider, PartContext } from './parts.ts';
import type { ManagerSettings } from './settings.ts';

export interface DeciderOutputs {
  emit(event: IncidentEvent): void;
  ask(question: Question): void;
}

/** The second stage: from symptoms to incidents. Each part sees a symptom after those before it. */
export function createDecider(
  _context: PartContext,
  _settings: ManagerSettings,
  _outputs: DeciderOutputs,
): Required<Decider> {
  const parts: Decider[] = [];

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

import type { Finding } from '../pipeline/finding.ts';
import type { AgentObservation, PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import { createAnomalyLog } from './anomaly-log.ts';
import { createAvailabilitySampler } from './availability.ts';
import { createLastSeen } from './last-seen.ts';
import { SeriesWriter } from './series-writer.ts';
import type { HistorySettings } from './settings.ts';

export interface Recorder {
  /** Takes an observation with its samples, once those have been judged. */
  record(observation: AgentObservation, samples: readonly Sample[]): void;
  /** After a crash: takes what was recorded before, to bring cold state up to date. */
  relearn(observation: AgentObservation, samples: readonly Sample[]): void;
  noteFinding(finding: Finding): void;
}

/** Undefined where nothing is recorded: when it is switched off, and in a replay. */
export function createRecorder(
  context: PartContext,
  settings: HistorySettings,
): Recorder | undefined {
  if (!settings.enabled || !context.state.isDurable) return undefined;
  const writer = new SeriesWriter(context, settings);
  const availabilityOf = createAvailabilitySampler(context);
  const noteLastSeen = createLastSeen(context);

  function write(observation: AgentObservation, samples: readonly Sample[], isNew: boolean): void {
    writer.write(samples, isNew);
    writer.write(availabilityOf(observation, isNew), isNew);
  }

  return {
    record(observation, samples): void {
      noteLastSeen(observation);
      write(observation, samples, true);
    },
    relearn: (observation, samples): void => write(observation, samples, false),
    noteFinding: createAnomalyLog(context),
  };
}

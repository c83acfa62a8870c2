import { subjects } from '@netverdict/proto';
import { admitObservation } from '../agents/admit.ts';
import type { ManagerContext } from '../api/route-context.ts';
import { createEvaluator } from '../pipeline/evaluate.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import type { Stage, StageHost } from './stage.ts';
import { encodeSymptomBatch } from './symptom-batch.ts';

/** Runs the evaluator on one shard's part of the observation stream. */
export function buildShardStage(
  partition: string,
  host: StageHost,
  { catalog, settings }: ManagerContext,
): Stage {
  const evaluator = createEvaluator({ catalog, state: host.state }, settings);
  let serial = 0;

  function send(symptoms: Symptom[]): void {
    const origin = { partition, token: Number(host.token), serial: ++serial };
    const data = encodeSymptomBatch({ symptoms, origin });
    host.send({ subject: subjects.symptoms, data, id: `${partition}-${host.token}-${serial}` });
  }

  return {
    checkpointEveryMs: settings.streams.checkpointEvery,
    sharesCommits: true,
    apply(message): void {
      const symptoms: Symptom[] = [];
      try {
        evaluator.evaluate(admitObservation(message, catalog), (symptom) => symptoms.push(symptom));
      } finally {
        // What a part has recorded as announced must go out, even if a later part failed.
        if (symptoms.length > 0) send(symptoms);
      }
    },
    relearn(message): void {
      evaluator.reevaluate(admitObservation(message, catalog));
    },
  };
}

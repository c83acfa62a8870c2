import { randomUUID } from 'node:crypto';
import { type Bus, pause, streams, subjects } from '@netverdict/proto';
import { encodeSymptomBatch } from '../cluster/symptom-batch.ts';

const ASK_EVERY_MS = 1_000;
/** Any subject of the stream will do, and one without messages is cheapest. */
const ASKED_SUBJECT = subjects.observations(0, 'intake-watch');

/**
 * Tells the deciding stage while the stream of observations has no leader, and so stores no
 * heartbeat. Its readers do not notice that, but only the leader says where a subject ends.
 */
export async function watchIntake(bus: Bus, signal: AbortSignal): Promise<void> {
  const stalled = encodeSymptomBatch({ symptoms: [{ type: 'intake-stalled' }] });
  while (!signal.aborted) {
    const answered = bus.lastSequence(streams.observations, ASKED_SUBJECT).then(
      () => true,
      () => false,
    );
    const due = pause(ASK_EVERY_MS, signal).then(() => false);
    const isInTime = await Promise.race([answered, due]);
    await due;
    if (isInTime || signal.aborted) continue;
    // If this fails as well then so do the ticks, and no time passes.
    bus.append(subjects.symptoms, stalled, randomUUID()).catch(() => undefined);
  }
}

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Bus, subjects } from '@netverdict/proto';
import type { Redis } from 'ioredis';
import { ApiError } from '../api/route-context.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import { readProgress } from '../store/partition-store.ts';
import { LEASE_MS } from './leases.ts';
import { DECIDE } from './partition-names.ts';
import { encodeSymptomBatch } from './symptom-batch.ts';

/** Long enough for another manager to take over. */
const COMMIT_TIMEOUT_MS = 3 * LEASE_MS;
const CHECK_EVERY_MS = 15;

/** Puts a symptom in the stream, and waits until the deciding stage has committed its effect. */
export async function submitSymptom(bus: Bus, redis: Redis, symptom: Symptom): Promise<void> {
  const data = encodeSymptomBatch({ symptoms: [symptom] });
  const sequence = await bus.append(subjects.symptoms, data, randomUUID()).catch((error) => {
    throw new ApiError(503, `NATS did not confirm the request: ${error.message}`);
  });
  const deadlineMs = performance.now() + COMMIT_TIMEOUT_MS;
  while ((await readProgress(redis, DECIDE)).position < sequence) {
    if (performance.now() > deadlineMs) {
      throw new ApiError(503, 'the request is queued, and takes effect when a manager catches up');
    }
    await sleep(CHECK_EVERY_MS);
  }
}

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { ErrorCode, type JetStreamManager, type NatsError, nanos } from 'nats';
import { API_ERRORS, apiCode } from './api-errors.ts';
import type { StreamSpec } from './bus.ts';

const DUPLICATE_WINDOW_MS = 600_000;
const PATIENCE_MS = 30_000;
const RETRY_MS = 250;

/** A cluster is starting or holding an election, or another manager is making the same stream. */
function mayPass(error: unknown): boolean {
  const { noSuitablePeers, temporarilyUnavailable, streamNameInUse } = API_ERRORS;
  const passing: unknown[] = [noSuitablePeers, temporarilyUnavailable, streamNameInUse];
  return (error as NatsError).code === ErrorCode.Timeout || passing.includes(apiCode(error));
}

async function createOrUpdate({ streams }: JetStreamManager, spec: StreamSpec): Promise<void> {
  const limits = {
    subjects: spec.subjects,
    max_age: nanos(spec.maxAgeMs),
    max_bytes: spec.maxBytes,
    num_replicas: spec.replicas,
    // With this on, a header on one agent's message could erase everyone's.
    allow_rollup_hdrs: false,
    duplicate_window: nanos(Math.min(DUPLICATE_WINDOW_MS, spec.maxAgeMs)),
  };
  try {
    const { config } = await streams.info(spec.name);
    if (!isDeepStrictEqual(config, { ...config, ...limits }))
      await streams.update(spec.name, limits);
  } catch (error) {
    if (apiCode(error) !== API_ERRORS.streamNotFound) throw error;
    await streams.add({ name: spec.name, description: randomUUID(), ...limits });
  }
}

/** Creates the stream, or brings its limits up to date. */
export async function ensureStream(manager: JetStreamManager, spec: StreamSpec): Promise<void> {
  const deadlineMs = performance.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await createOrUpdate(manager, spec);
    } catch (error) {
      if (!mayPass(error) || performance.now() > deadlineMs) throw error;
      await sleep(RETRY_MS);
    }
  }
}

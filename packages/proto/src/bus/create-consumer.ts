import { randomUUID } from 'node:crypto';
import { AckPolicy, DeliverPolicy, type JetStreamManager, nanos } from 'nats';
import { pause } from '../pause.ts';
import type { FollowOptions } from './bus.ts';

const ABANDONED_MS = 30_000;
const ATTEMPTS = 6;
const NEXT_ATTEMPT_MS = 500;

/** Should the request be lost, the server removes the consumer once it counts as abandoned. */
export function deleteConsumer(manager: JetStreamManager, stream: string, name: string): void {
  manager.consumers.delete(stream, name).catch(() => undefined);
}

/**
 * Makes a throw-away consumer and resolves with its name. A cluster goes on placing consumers on a
 * server that was killed, and those requests are never answered, so attempts overlap.
 */
export async function createConsumer(
  manager: JetStreamManager,
  { stream, subject, after }: FollowOptions,
): Promise<string> {
  const settled = new AbortController();

  async function attempt(index: number): Promise<string> {
    if (index > 0) await pause(index * NEXT_ATTEMPT_MS, settled.signal);
    settled.signal.throwIfAborted();
    const { name } = await manager.consumers.add(stream, {
      name: randomUUID(),
      filter_subject: subject,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: after + 1,
      ack_policy: AckPolicy.None,
      inactive_threshold: nanos(ABANDONED_MS),
      num_replicas: 1,
      mem_storage: true,
    });
    if (settled.signal.aborted) deleteConsumer(manager, stream, name);
    settled.abort();
    return name;
  }

  return Promise.race(Array.from({ length: ATTEMPTS }, (_, index) => attempt(index))).finally(() =>
    settled.abort(),
  );
}

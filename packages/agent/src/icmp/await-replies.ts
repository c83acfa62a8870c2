import { performance } from 'node:perf_hooks';
import { pause } from '@netverdict/proto';

const POLL_MS = 10;

/** Calls `exchange` until `isDone` or the time is up. What arrived during a stall still counts. */
export async function awaitReplies(
  exchange: () => void,
  isDone: () => boolean,
  timeoutMs: number,
): Promise<void> {
  exchange();
  const deadlineMs = performance.now() + timeoutMs;
  for (let isLate = false; !isLate && !isDone(); ) {
    await pause(POLL_MS);
    isLate = performance.now() >= deadlineMs;
    exchange();
  }
}

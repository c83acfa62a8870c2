import { setTimeout as sleep } from 'node:timers/promises';

/** Waits, but not beyond an abort. Never rejects. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => undefined);
}

import type { Bus } from '@netverdict/proto';
import { expect, test, vi } from 'vitest';
import { decodeSymptomBatch } from '../cluster/symptom-batch.ts';
import { watchIntake } from './intake-watch.ts';

test('a leader that refuses or never answers is reported, and one that answers is not', async () => {
  const replies = [
    () => Promise.resolve(0),
    () => Promise.reject(new Error('503')),
    () => new Promise(() => {}),
  ];
  const reported: unknown[] = [];
  let asked = 0;
  const bus = {
    lastSequence: () => (replies[asked++] ?? replies[0])!(),
    append: async (_: string, data: Uint8Array) =>
      reported.push([asked, ...decodeSymptomBatch(data).symptoms]),
  };
  const stopping = new AbortController();
  const watching = watchIntake(bus as unknown as Bus, stopping.signal);
  await vi.waitUntil(() => asked > replies.length, { timeout: 60_000 });
  stopping.abort();
  await watching;
  const stalled = { type: 'intake-stalled' };
  expect(reported).toEqual([
    [2, stalled],
    [3, stalled],
  ]);
});

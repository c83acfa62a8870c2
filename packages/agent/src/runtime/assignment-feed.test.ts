import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packJson } from '@netverdict/proto';
import { pino } from 'pino';
import { expect, it, onTestFinished, vi } from 'vitest';
import { AssignmentFeed } from './assignment-feed.ts';

it.each([
  [3_600_000, 3_600_000],
  [-90_000, -90_000],
  [200, 0],
])(
  'corrects a clock that is %i ms behind by %i ms, also after a restart',
  async (skewMs, offsetMs) => {
    const folder = mkdtempSync(join(tmpdir(), 'feed-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const abort = new AbortController();
    const options = {
      agent: 'a',
      cachePath: join(folder, 'cache.json'),
      log: pino({ level: 'silent' }),
      onAssignment: () => abort.abort(),
    };
    const reply = () => ({
      digest: 'd',
      assignment: { formatVersion: 1 },
      nowMs: Date.now() + skewMs,
    });
    await new AssignmentFeed(options).run(
      { connected: true, request: async () => packJson(reply()) },
      abort.signal,
    );

    const restarted = new AssignmentFeed(options);
    restarted.fallBackOnCache();
    expect(Math.abs(restarted.clockOffsetMs - offsetMs)).toBeLessThan(offsetMs === 0 ? 1 : 500);
  },
);

it('warns that no manager answers only after ten seconds of it', async () => {
  const abort = new AbortController();
  const failuresMs = [0, 9_900, 10_000];
  let nowMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  onTestFinished(() => clock.mockRestore());
  const warnedMs = [];
  const log = { debug() {}, warn: () => warnedMs.push(nowMs) };
  async function request() {
    nowMs = failuresMs.shift();
    if (failuresMs.length === 0) abort.abort();
    throw new Error('503');
  }
  const feed = new AssignmentFeed({ agent: 'a', cachePath: '', log, onAssignment() {} });
  await feed.run({ connected: true, request }, abort.signal);
  expect(warnedMs).toEqual([10_000]);
});

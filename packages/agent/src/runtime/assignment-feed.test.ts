import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packJson } from '@netverdict/proto';
import { pino } from 'pino';
import { expect, it, onTestFinished } from 'vitest';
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

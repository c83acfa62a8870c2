import { mkdtempSync, readdirSync, rmSync, statSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Spool } from './spool.ts';

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'spool-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const push = (spool, id) =>
  spool.push({ id: String(id), shard: 1, payload: Buffer.alloc(200, id) });

function take(spool, count) {
  const slice = spool.peek(count);
  slice?.acknowledge();
  for (const { id, payload } of slice?.records ?? []) {
    expect(Buffer.alloc(200, Number(id)).equals(payload)).toBe(true);
  }
  return slice?.records.map(({ id }) => Number(id)) ?? [];
}

function drain(spool) {
  const ids = take(spool, 50);
  return ids.length === 0 ? [] : [...ids, ...drain(spool)];
}

describe('Spool', () => {
  it('hands out each record once and in order, across restarts', () => {
    const step = fc.tuple(
      fc.constantFrom('push', 'take', 'peek', 'restart'),
      fc.integer({ min: 1, max: 60 }),
    );
    const property = fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
      const path = folder();
      let spool = new Spool(path, 400_000);
      let pushed = 0;
      const taken = [];
      const actions = {
        push: (count) => range(0, count).map(() => push(spool, pushed++)),
        take: (count) => taken.push(...take(spool, count)),
        peek: (count) => spool.peek(count),
        restart() {
          spool = new Spool(path, 400_000);
        },
      };
      for (const [action, count] of steps) actions[action](count);
      expect([...taken, ...drain(spool)]).toEqual(range(0, pushed));
      expect(spool.dropped).toBe(0);
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it('stays within its size by dropping the oldest, and counts them', () => {
    const path = folder();
    const spool = new Spool(path, 40_000);
    for (const id of range(0, 1_000)) push(spool, id);
    const sizes = readdirSync(path).map((name) => statSync(join(path, name)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(40_000);
    expect(spool.dropped).toBeGreaterThan(800);
    expect(drain(spool)).toEqual(range(spool.dropped, 1_000));
  });

  it('keeps the whole records of a torn file, and what comes after', () => {
    const path = folder();
    const before = new Spool(path);
    for (const id of range(0, 3)) push(before, id);
    const file = join(path, readdirSync(path)[0]);
    truncateSync(file, statSync(file).size - 10);
    const after = new Spool(path);
    push(after, 3);
    expect(drain(after)).toEqual([0, 1, 3]);
  });

  it('goes on from memory when it cannot write, and says so', () => {
    const path = folder();
    const spool = new Spool(path);
    rmSync(path, { recursive: true });
    for (const id of range(0, 10)) push(spool, id);
    expect(spool.problem).toContain('cannot write the spool');
    expect(drain(spool)).toEqual(range(0, 10));
  });
});

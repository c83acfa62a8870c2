import { expect, test } from 'vitest';
import { State } from '../store/state.ts';
import { campus } from '../topology/testing/facts.ts';
import { AgentWatch } from './agent-watch.ts';
import { timingOf } from './timing.ts';

/** The seconds of the first 40 at which an agent is doubted, if it is heard only at `isHeard`. */
function doubtedSeconds(isHeard: (second: number) => boolean): number[] {
  const { catalog } = campus(true).simulation;
  const watch = new AgentWatch({ catalog, state: new State() }, timingOf(catalog));
  return Array.from({ length: 40 }, (_, second) => second).filter((second) => {
    const nowMs = 1_000 * second;
    if (isHeard(second)) watch.hear('p1', nowMs, nowMs);
    return watch.doubtEndsMs('p1', nowMs) !== undefined;
  });
}

test('one lost heartbeat casts no doubt', () => {
  expect(doubtedSeconds((second) => second !== 10)).toEqual([]);
});

test('an agent is doubted from its third missed heartbeat until 6 s after its return', () => {
  const doubted = doubtedSeconds((second) => second < 10 || second > 12);
  expect(doubted).toEqual([12, 13, 14, 15, 16, 17, 18]);
});

test('one that keeps missing heartbeats cannot hold verdicts back for ever', () => {
  const doubted = doubtedSeconds((second) => second % 4 === 0);
  expect(doubted).toEqual(expect.arrayContaining([4, 20, 33]));
  expect(doubted).not.toContain(34);
});

import { expect, test } from 'vitest';
import { State } from '../store/state.ts';
import { campus } from '../topology/testing/facts.ts';
import { Rig } from '../topology/testing/rig.ts';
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

test.each([
  [9, 0, 1],
  [9, 9, 0],
  [9, 3, 0],
  [25, 25, 2],
])('of two agents not heard for %i s and %i s, %i are called silent', (first, second, count) => {
  const devices = { h0: { address: '10.0.0.1' } };
  const rig = new Rig(devices, { p1: { ip: '10.0.0.8' }, p2: { ip: '10.0.0.9' } });
  rig.run(20);
  const { nowMs } = rig.simulation;
  rig.stalledUntilMs.set('p1', nowMs + 1_000 * first).set('p2', nowMs + 1_000 * second);
  expect(rig.run(40).map(({ cause }) => cause.kind)).toEqual(Array(count).fill('agent-silent'));
});

test.each([
  [9, 0, 1],
  [12, 9, 0],
  [500, 9, 1],
  [500, 500, 1],
])('a lone agent not heard for %i s, of which NATS explains %i, pages %i times', (...row) => {
  const [unheard, leaderless, count] = row;
  const rig = new Rig({ h0: { address: '10.0.0.1' } }, { p1: { ip: '10.0.0.8' } });
  rig.run(20);
  rig.stalledUntilMs.set('p1', rig.simulation.nowMs + 1_000 * unheard);
  for (let second = 1; second <= 80; second++) {
    rig.run(1);
    if (second <= leaderless) rig.simulation.apply({ type: 'intake-stalled' });
  }
  expect(rig.run(1).map(({ cause }) => cause.kind)).toEqual(Array(count).fill('agent-silent'));
});

import { expect, test } from 'vitest';
import { alarmRows, gaussian, run, times } from '../testing/series.ts';
import { lowerBaseline, upperBaseline } from './curve.ts';
import { createLevelMachine, type LevelRules, levelRules, violate } from './levels.ts';

const evens = (count: number) => times(count, (index) => 100 + 2 * index);

test.each([
  [[10, 12, 13, 15, 18, 20, 22, 25, 40, 60], 25, 10],
  [[...evens(11), 1_000], 120, 100],
  [[...evens(9), 900, 950, 1_000], 1_000, 100],
  [times(12, (index) => 10 + 10 * index), 120, 10],
  [[0, 20, 40, 60, 80, 100], 80, 20],
  [[10, 11, 12, 100], 100, 10],
  [[10, 11, 12, 13, 100], 13, 10],
  [[7, 7, 7, 7], 7, 7],
  [[...times(11, () => 0), 5], 0, 0],
])('the curves of %j', (samples, upper, lower) => {
  expect([upperBaseline(samples), lowerBaseline(samples)]).toEqual([upper, lower]);
});

function alarmSamples(mode: LevelRules['mode'], value: (index: number) => number, stepMs = 1_000) {
  const levels = [0, 1, 2].map((level) => {
    const [machine, rules] = [createLevelMachine(), levelRules(level, stepMs, mode, 0)];
    return times(900_000 / stepMs, (index) => index).filter(
      (index) => value(index) > 100 && violate(machine, index * stepMs, value(index), rules),
    );
  });
  return levels.map((level) => level.join() || '-').join(' ');
}

const COUNTED = '260,560,860 520 780';
const NONE = '- - -';

test.each([
  [
    'a ramp',
    (i: number) => 101 + i,
    ['131,431,731 261,861 391', '131,431,731 261,861 391', COUNTED],
  ],
  ['a zigzag', (i: number) => 200 + 10 * (i % 2), ['261,561,861 521 781', NONE, COUNTED]],
  ['a flat overload', () => 200, [NONE, NONE, COUNTED]],
  ['a short burst', (i: number) => (i < 120 ? 101 + i : 50), [NONE, NONE, NONE]],
])('yellow, red and black for %s in each mode', (_, value, expected) => {
  const modes = ['previous', 'record', 'count'] as const;
  expect(modes.map((mode) => alarmSamples(mode, value))).toEqual(expected);
});

test('the counts follow the interval', () => {
  expect(alarmSamples('count', () => 200, 10_000)).toBe('26,56,86 52 78');
});

function overload(factors: number[], parameters = {}) {
  const noise = gaussian();
  const from = 3 * 1_440 + 600;
  const samples = times(from + 60, (row) =>
    factors.map((factor) => (row >= from && row < from + 20 ? factor : 1) * (1_000 + 10 * noise())),
  );
  const results = run(
    { method: 'baseline', intervalMs: 60_000, metrics: ['a', 'b'], parameters },
    samples,
  );
  expect(results.at(-1)!.status).toBe('normal');
  return alarmRows(results).map((row) => `${results[row]!.hint} after ${row - from + 1}`);
}

test('two counters make one anomaly that rises in level; one alone must reach black', () => {
  expect(overload([2, 2])).toEqual(['yellow after 5', 'red after 9', 'black after 14']);
  expect(overload([2, 0])).toEqual(['black after 14']);
  expect(overload([2, 1], { loneBlack: 'ignore' })).toEqual([]);
});

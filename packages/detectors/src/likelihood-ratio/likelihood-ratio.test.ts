import { expect, test } from 'vitest';
import { changeStatistic } from '../core/change-window.ts';
import { closeTo } from '../testing/close-to.ts';
import { alarmRows, gaussian, run, STEADY_FIRST, STEADY_SECOND, times } from '../testing/series.ts';
import { abnormality } from './normal-day.ts';

test.each([
  [STEADY_SECOND, 0.04, 5.8142],
  [STEADY_FIRST.map((value) => value + 60), 32.5311, 649.4795],
  [[100, 140, 70, 125, 60, 150, 95, 55, 135, 80], 15.1091, 170.6584],
  [times(10, () => 0), 51.1368, 1868.9399],
])('both statistics after a steady window: %j', (newer, change, unusual) => {
  const values = [...STEADY_FIRST, ...newer];
  const normal = { mean: 100, variance: 25 };
  expect([changeStatistic(values, 1), abnormality(values, normal, 1)]).toEqual(
    closeTo([change, unusual], 3),
  );
});

test('idle and sparse counters do not change', () => {
  const zeros = times(20, () => 0);
  expect([zeros, zeros.with(14, 1)].map((each) => changeStatistic(each, 1))).toEqual(
    closeTo([0, 0.0351]),
  );
});

function stepAt(rows: number[]) {
  const noise = gaussian(2);
  const metrics = ['ipInReceivesPps', 'ipForwardedPps', 'ipOutRequestsPps'];
  const samples = times(500, (row) => rows.map((from) => 100 + noise() + (row >= from ? 30 : 0)));
  return run({ method: 'likelihood-ratio', intervalMs: 15_000, metrics }, samples);
}

test('a change that passes to the next layer is told once, with the transition', () => {
  const results = stepAt([400, 405, Infinity]);
  expect(alarmRows(results)).toEqual([405]);
  expect(results[405]).toMatchObject({
    hint: 'ipInReceivesPps -> ipForwardedPps',
    direction: 'high',
  });
});

test.each([
  ['one counter', [400, Infinity, Infinity]],
  ['counters that are no neighbours', [400, Infinity, 400]],
  ['neighbours too far apart in time', [400, 450, Infinity]],
])('%s is not told', (_, rows) => {
  expect(alarmRows(stepAt(rows))).toEqual([]);
});

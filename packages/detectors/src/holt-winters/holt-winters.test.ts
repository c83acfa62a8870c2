import { expect, test } from 'vitest';
import { closeTo } from '../testing/close-to.ts';
import { entropyReplay, forecastOf, halfWidthOf, rowsWhere, run } from '../testing/series.ts';

const method = 'holt-winters';
const SMALL = { profile: 'rrdtool', season: 3_000, alpha: 0.5, beta: 0.5, gamma: 0.5 };
const VALUES = [10, 20, 30, 12, 22, 29, 11, 21, 31, 12, 5, 30];

test('forecasts, deviations and violations of a worked example', () => {
  const results = run({ method, intervalMs: 1_000, parameters: SMALL }, VALUES).slice(6);
  expect(results.map(forecastOf)).toEqual(
    closeTo([10.96875, 20.398438, 29.669922, 11.958496, 22.029175, 18.753021]),
  );
  expect(results.map((result) => halfWidthOf(result) / 2)).toEqual(
    closeTo([2, 0.5, 3.375, 1.015625, 0.550781, 2.352539]),
  );
  expect(rowsWhere(results, ({ score }) => score > 0.5)).toEqual([4, 5]);
});

test('the trend runs on over a missing sample', () => {
  const results = run({ method, intervalMs: 1_000, parameters: SMALL }, VALUES.with(7, Number.NaN));
  expect(results.slice(8).map(forecastOf)).toEqual(
    closeTo([29.21875, 11.589844, 21.643555, 18.868896]),
  );
});

test.each([
  ['rrdtool', 0, { violations: 321, first: 2_018, during: 150, after: 197 }],
  ['robust', 0.01, { violations: 18, first: 2_021, during: 233, after: 2 }],
])('profile %s on a 20-hour attack', (profile, floor, expected) => {
  const options = { intervalMs: 300_000, floors: [floor], parameters: { profile } };
  const results = run({ method, ...options }, entropyReplay());
  const open = rowsWhere(results, ({ status }) => status === 'anomalous').filter(
    (row) => row >= 864,
  );
  expect({
    violations: results.slice(864, 2_016).filter(({ score }) => score > 0.5).length,
    first: open[0],
    during: open.filter((row) => row < 2_254).length,
    after: open.filter((row) => row >= 2_254).length,
  }).toEqual(expected);
});

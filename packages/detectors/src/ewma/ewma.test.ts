import { expect, test } from 'vitest';
import { alarmRows, entropyReplay, run } from '../testing/series.ts';

test('bands of a worked example', () => {
  const parameters = { alpha: 0.5, learn: 2, violations: 1, window: 1 };
  const results = run({ method: 'ewma', intervalMs: 1_000, parameters }, [10, 12, 11, 20]);
  expect(results.map(({ expected }) => expected)).toEqual([undefined, undefined, [7, 15], [9, 13]]);
  expect(alarmRows(results)).toEqual([3]);
});

test.each([
  [0.01, [2_022]],
  [0.1, []],
])('with alpha %d a long attack alarms at %j', (alpha, rows) => {
  const results = run(
    { method: 'ewma', intervalMs: 300_000, parameters: { alpha } },
    entropyReplay(),
  );
  expect(alarmRows(results).filter((row) => row >= 864)).toEqual(rows);
});

import { expect, test } from 'vitest';
import { closeTo } from '../testing/close-to.ts';
import {
  alarmRows,
  forecastOf,
  halfWidthOf,
  rowsWhere,
  run,
  times,
  uniform,
} from '../testing/series.ts';

const options = { method: 'predictor', intervalMs: 15_000 } as const;
const violates = ({ score }: { score: number }) => score > 0.5;

test('smoothing: a worked example', () => {
  const parameters = { forecaster: 'smoothing', consecutive: 2, learn: 1 };
  const results = run({ ...options, parameters }, [0, 2, -2, 4, 0, 40, 40, 40]);
  expect(results.slice(1).map(forecastOf)).toEqual(
    closeTo([0, 0.2, -0.02, 0.382, 0.3438, 4.30942, 7.878478]),
  );
  expect(results.slice(1).map(halfWidthOf)).toEqual(
    closeTo([0, 2.545584, 3.26615, 4.624043, 4.168683, 29.862201, 36.038378]),
  );
  expect(rowsWhere(results, violates)).toEqual([1, 3, 5, 6]);
  expect(alarmRows(results)).toEqual([6]);
});

test('Holt-Winters: a worked example', () => {
  const parameters = { window: 5, alpha: 0.5, beta: 0.5, gamma: 0.5, learn: 1 };
  const results = run({ ...options, parameters }, [0, 10, 20, 2, 12, 19, 1, 21, 60, 60]);
  expect(results.slice(5).map(({ expected }) => expected![1])).toEqual(
    closeTo([30.742188, 23.365234, 26.933105, 38.014038, 85.485077]),
  );
  expect(rowsWhere(results, violates)).toEqual([1, 2, 8]);
});

test.each([
  [{ forecaster: 'holt-winters' }, 4, 125],
  [{ forecaster: 'smoothing', alpha: 0.1 }, 40, 0],
  [{ forecaster: 'smoothing', alpha: 0.05 }, 36, 0],
])('%j misses %d of 40 flood samples, with %d false ones', (parameters, missed, wrong) => {
  const next = uniform();
  const flooded = (row: number) => row >= 12_000 && row < 12_040;
  const samples = times(14_400, (row) => {
    const wave = 100 + 50 * Math.sin((2 * Math.PI * row) / 5_760);
    return wave + 20 * (next() + next() - 1) + (flooded(row) ? 8_000 : 0);
  });
  const results = run({ ...options, parameters: { ...parameters, learn: 1 } }, samples);
  const open = rowsWhere(results, ({ status }) => status === 'anomalous');
  const caught = open.filter(flooded).length;
  expect([40 - caught, open.length - caught]).toEqual([missed, wrong]);
});

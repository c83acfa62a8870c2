import { expect, test } from 'vitest';
import { closeTo } from '../testing/close-to.ts';
import { alarmRows, gaussian, run, times, uniform } from '../testing/series.ts';
import { fitRegimes, improve } from './regimes.ts';
import { thresholdFor } from './threshold.ts';
import { largestDrift, track } from './tracking.ts';

test.each([
  [8_640, [4.319, 4.738, 5.051, 5.315]],
  [259_200, [5.085, 5.466, 5.757, 6.005]],
])('thresholds for one false alarm in %d samples', (samples, exact) => {
  const errors = exact.map((each, index) => Math.abs(thresholdFor(samples, index + 1) - each));
  expect(Math.max(...errors)).toBeLessThan(0.01);
});

test('expectation and maximisation on a worked example', () => {
  const pairs = { xs: times(6, () => 1), ys: [1, 2, 3, 10, 11, 12] };
  const start = [2, 9].map((slope) => ({ share: 0.5, slope, intercept: 0, sigma: 3 }));
  const { regimes, logLikelihood } = improve(start, pairs, 0);
  const figures = regimes.flatMap(({ share, slope, sigma }) => [share, slope, sigma ** 2]);
  expect([logLikelihood, ...figures]).toEqual(
    closeTo([-16.8761, 0.4722, 2.1148, 1.9151, 0.5278, 10.4232, 5.3202], 3),
  );
  expect(fitRegimes(pairs, 2, 0).map(({ slope }) => slope)).toEqual(closeTo([2, 11]));
});

test('one online step', () => {
  const rest = { intercept: 0, minInertia: 1, damping: 1 };
  const regimes = [
    { share: 0.7, slope: 10, sigma: 2, inertia: 700, ...rest },
    { share: 0.3, slope: 20, sigma: 4, inertia: 300, ...rest },
  ];
  expect(track(regimes, 1, 14, true)).toEqual(closeTo([1.625401, -0.874022], 5));
  expect(regimes.map(({ slope }) => slope)).toEqual(closeTo([10.003774, 19.993211], 5));
  expect(largestDrift(times(19, () => [1]))).toEqual({
    drift: expect.closeTo(19 ** 0.5),
    samples: 19,
  });
});

test('a loss of 2% is told although the traffic varies threefold in two modes', () => {
  const [next, noise] = [uniform(3), gaussian(7)];
  const samples = times(3_200, (row) => {
    const x = 500 + 1_000 * next();
    const y = next() < 0.7 ? 0.95 * x + 8 * noise() : 0.7 * x + 15 * noise();
    return [y - (row >= 3_000 ? 16 : 0), x];
  });
  const parameters = { training: 1_000 };
  const results = run(
    { method: 'mixture', intervalMs: 10_000, metrics: ['y', 'x'], parameters },
    samples,
  );
  const [row = 0, ...others] = alarmRows(results);
  expect([row >= 3_000 && row < 3_060, others]).toEqual([true, []]);
  expect(results[row]!.direction).toBe('low');
});

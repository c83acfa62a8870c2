import { expect, test } from 'vitest';
import { closeTo } from '../testing/close-to.ts';
import { alarmRows, gaussian, run, STEADY_FIRST, STEADY_SECOND, times } from '../testing/series.ts';
import { autoregression, featureEvidence, type Gaussian } from './leaf.ts';
import { PRIORS, posteriors } from './posteriors.ts';

test('features ignore level and scale, and see a step', () => {
  const steady = [...STEADY_FIRST, ...STEADY_SECOND];
  expect(autoregression(steady)).toEqual(closeTo([-0.7066, -0.346], 3));
  expect(autoregression(steady.map((x) => 10 * x + 5))).toEqual(closeTo([-0.7066, -0.346], 3));
  const stepped = [...STEADY_FIRST, ...STEADY_SECOND.map((x) => x + 60)];
  expect(autoregression(stepped)).toEqual(closeTo([0.8638, -0.0312], 3));
});

test("a leaf's likelihood ratio is capped", () => {
  const normal: Gaussian = { centre: [0.5, 0], variances: [0.04, 0.04], covariance: 0 };
  const ratios = [0.5, 0.9, -0.3].map((a1) => Math.exp(featureEvidence([a1, 0], normal)));
  expect(ratios).toEqual(closeTo([0.0628, 0.4643, 100], 3));
});

test.each([
  [
    [1, 1, 1],
    [0.05, 0.0875, 0.0875, 0.0875, 0.01],
  ],
  [
    [1000, 0.01, 0.01],
    [0.0381, 0.9821, 0.002, 0.002, 0.0013],
  ],
  [
    [1000, 1, 1],
    [0.4525, 0.9897, 0.3894, 0.3894, 0.0827],
  ],
  [
    [1000, 1000, 0.01],
    [0.7396, 0.995, 0.995, 0.0286, 0.0886],
  ],
  [
    [1000, 1000, 1000],
    [0.9951, 0.9997, 0.9997, 0.9997, 0.8776],
  ],
])('posteriors for %j', (ratios, expected) => {
  const { network, functions } = posteriors(ratios, PRIORS['two-functions']);
  const strict = posteriors(ratios, PRIORS['three-functions']).network;
  expect([network, ...functions, strict]).toEqual(closeTo(expected, 3));
});

function changeIn(changed: RegExp) {
  const noise = gaussian(8);
  const metrics = ['totalInBps', 'totalOutBps', 'ipInReceivesPps', 'ipForwardedPps', 'udpInPps'];
  const last = metrics.map(() => 0);
  const samples = times(600, (row) =>
    metrics.map((metric, input) => {
      last[input] = (row >= 450 && changed.test(metric) ? -0.7 : 0.3) * last[input]! + noise();
      return 100 + last[input];
    }),
  );
  return run({ method: 'bayesian-health', intervalMs: 15_000, metrics }, samples);
}

test('a new way of fluctuating in two functions is told, and in one is not', () => {
  const results = changeIn(/^(total|ip)/);
  const [row = 0, ...others] = alarmRows(results);
  expect([row > 450 && row < 500, others]).toEqual([true, []]);
  expect(results[row + 15]!.hint).toBe('interface + ip');
  expect(alarmRows(changeIn(/^total/))).toEqual([]);
});

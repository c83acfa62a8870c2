import { expect, test } from 'vitest';
import { changeStatistic } from '../core/change-window.ts';
import { closeTo } from '../testing/close-to.ts';
import { alarmRows, gaussian, run, STEADY_FIRST, STEADY_SECOND, times } from '../testing/series.ts';
import { buildOperator, eigenvalues, jointAbnormality } from './operator.ts';

const operator = buildOperator([
  [0, 0.08, 0.05],
  [0.08, 0, 0.32],
  [0.05, 0.32, 0],
]);

test('the operator from the published couplings', () => {
  expect(eigenvalues(operator)).toEqual(closeTo([1, 0.8063, 0.2937], 3));
  const indicators = [
    [1, 1, 1],
    [0.7, 1, 1],
    [1, 0.8, 0.8],
    [0, 1, 1],
    [1, 0, 0],
  ];
  expect(indicators.map((each) => jointAbnormality(operator, each))).toEqual(
    closeTo([1, 0.8261, 0.7583, 0.6233, 0.29], 3),
  );
});

test('the change statistic on windows of twenty', () => {
  const older = [...STEADY_FIRST, ...STEADY_SECOND];
  const changes = [(x) => x, (x) => x + 6, (x) => x + 60, (x) => 100 + 8 * (x - 100)];
  const statistics = changes.map((change) =>
    changeStatistic([...older, ...[...STEADY_SECOND, ...STEADY_FIRST].map(change)], 1),
  );
  expect(statistics).toEqual(closeTo([0.0043, 18.7066, 56.0686, 24.522], 3));
});

function stepBy(sigmas: number[], parameters = {}) {
  const noise = gaussian(4);
  const metrics = ['ipInReceivesPps', 'ipInDeliversPps', 'ipOutRequestsPps'];
  const samples = times(400, (row) =>
    sigmas.map((size) => 100 + noise() + (row >= 300 ? size : 0)),
  );
  const results = run(
    { method: 'abrupt-change', intervalMs: 15_000, metrics, parameters },
    samples,
  );
  return alarmRows(results).map((row) => ({ row, ...results[row]! }));
}

test.each(['fixed', 'learned'])('with %s couplings only a joint change is told', (couplings) => {
  const parameters = { couplings, single: 1e6 };
  expect(stepBy([8, 8, 8], parameters).map(({ row }) => Math.floor(row / 10))).toEqual([30]);
  expect(stepBy([30, 0, 0], parameters)).toEqual([]);
});

test.each([
  [[30, 0, 0], 'network-access'],
  [[0, 30, 30], 'server-failure'],
])('a step of %j hints at %s', (sigmas, hint) => {
  expect(stepBy(sigmas)).toMatchObject([{ row: 301, hint }]);
});

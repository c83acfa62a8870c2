import { expect, test } from 'vitest';
import { alarmRows, gaussian, run, times } from '../testing/series.ts';
import { entropy } from './entropy.ts';

const { metrics } = entropy.inputs!;

/** `shifts` are the changes in bits of source and destination address, then of the ports. */
function hintsFor(shifts: number[], predictor: string, pps = 500) {
  const noise = gaussian();
  const samples = times(130, (row) => {
    const bits = shifts.map((shift) => 5 + 0.05 * noise() + (row >= 100 ? shift : 0));
    return [...bits.flatMap((each) => [each / 10, each]), pps];
  });
  const floors = [...shifts.flatMap(() => [0.05, 0.5]), 200];
  const parameters = { predictor, season: 30_000 };
  const results = run(
    { method: 'entropy', intervalMs: 1_000, metrics, floors, parameters },
    samples,
  );
  return alarmRows(results).map((row) => results[row]!.hint);
}

test.each([
  [[2, 2, 2, -2], 'worm'],
  [[2, -2, 2, 0], 'distributed-flood'],
  [[-2, -2, -2, 3], 'port-scan'],
  [[-2, -2, -2, -2], 'flood'],
  [[-2, 3, 0, -2], 'address-scan'],
  [[0, 0, 2, 0], 'unclassified'],
])('shifts of %j are one alarm: %s', (shifts, hint) => {
  expect(hintsFor(shifts, 'holt-winters')).toEqual([hint]);
  expect(hintsFor(shifts, 'ewma')).toEqual([hint]);
});

test('a steady mix, or any mix at a low rate, raises nothing', () => {
  expect(hintsFor([0, 0, 0, 0], 'holt-winters')).toEqual([]);
  expect(hintsFor([-2, -2, -2, -2], 'holt-winters', 150)).toEqual([]);
});

import { expect, test } from 'vitest';
import { times } from '../testing/series.ts';
import { scoreSeries, totalScore } from './score.ts';

const timesMs = times(1_000, (row) => row * 60_000);
const score = (alarms: number[]) => scoreSeries(timesMs, alarms, [[400 * 60_000, 499 * 60_000]]);

test.each([
  ['no alarm', [], -1],
  ['an alarm in the probation', [149], -1],
  ['the earliest hit, whatever follows in the window', [400, 450, 499], 1],
  ['a hit in the middle', [450], 0.859793],
  ['a hit at the very end', [499], 0.025334],
  ['a false alarm before', [150, 400], 0.89],
  ['a false alarm soon after', [400, 519], 0.948731],
  ['a false alarm long after', [400, 900], 0.89],
])('%s', (_, alarms, raw) => {
  expect(score(alarms).raw).toBeCloseTo(raw, 4);
});

test('totals', () => {
  expect(totalScore([score([410, 900]), score([])])).toMatchObject({
    found: 1,
    precision: 0.5,
    recall: 0.5,
    falseAlarmsPerDay: expect.closeTo(1_440 / (2 * 849)),
    medianDelaySeconds: 600,
  });
  expect([score([400]), score([])].map((each) => totalScore([each]).nab)).toEqual([100, 0]);
  expect(totalScore([])).toMatchObject({ nab: null, precision: null });
});

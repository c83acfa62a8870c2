import { expect, test } from 'vitest';
import { Calendar } from '../core/calendar.ts';
import { alarmRows, gaussian, run, times } from '../testing/series.ts';
import { estimateRule } from './day-history.ts';
import { weigh } from './persistence.ts';

function firstAlarm(values: number[]) {
  const recent = { excesses: [], sides: [], halfBands: [] };
  const feed = (value: number) => weigh(recent, { value, gates: [850, 1_150], halfBand: 100 }, 30);
  times(30, () => feed(1_000));
  return values.findIndex((value) => feed(value).holds) + 1;
}

test.each([
  [1_149, 0],
  [1_200, 0],
  [1_250, 30],
  [1_300, 24],
  [700, 24],
  [0, 24],
])('held at %d, the alarm comes at sample %d (0: never)', (value, sample) => {
  expect(firstAlarm(times(60, () => value))).toBe(sample);
});

test('one huge sample is no alarm', () => {
  expect(firstAlarm([100_000, ...times(40, () => 1_000)])).toBe(0);
});

test('a past fault stays out of the rule', () => {
  const rule = estimateRule(
    [980, 1_000, 1_020, 990, 5_000],
    times(5, () => 900),
  );
  expect(rule).toEqual({ level: 1_000, sigma: expect.closeTo(42.1811, 3) });
});

test('a quiet Wednesday is told, unless it is a holiday', () => {
  const noise = gaussian();
  const quiet = (day: number) => day % 7 >= 5 || day === 23;
  const samples = times(
    24 * 1_440,
    (row) => (quiet(Math.floor(row / 1_440)) ? 200 : 1_000) + 10 * noise(),
  );
  const lastWeek = (calendar: Calendar) =>
    alarmRows(run({ method: 'day-class', intervalMs: 60_000, calendar }, samples))
      .map((row) => Math.floor(row / 1_440))
      .filter((day) => day >= 22);
  expect(lastWeek(new Calendar())).toEqual([23]);
  expect(lastWeek(new Calendar('UTC', ['2026-01-28']))).toEqual([]);
});

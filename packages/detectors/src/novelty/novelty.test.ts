import { describe, expect, test } from 'vitest';
import { Calendar } from '../core/calendar.ts';
import { alarmRows, gaussian, run, START_MS, times, uniform } from '../testing/series.ts';

const DAY = 288;
const options = { intervalMs: 300_000 };

const hourOf = (row: number) => (row % DAY) / 12;
const dayOf = (row: number) => Math.floor(row / DAY);
const wave = (row: number) => 1_000 - 600 * Math.cos((2 * Math.PI * row) / DAY);
const office = (row: number) => (hourOf(row) >= 8 && hourOf(row) < 17 ? 1_000 : 200);

function noisy(days: number, level: (row: number) => number, seed = 5) {
  const noise = gaussian(seed);
  return times(days * DAY, (row) => level(row) * (1 + 0.03 * noise()));
}

function alarmsFrom(row: number, samples: number[]) {
  return alarmRows(run(options, samples)).filter((each) => each >= row);
}

describe('quiet', () => {
  test.each([1, 2, 3])('a daily wave raises nothing, from a cold start (%d)', (seed) => {
    const alarms = alarmRows(run(options, noisy(21, wave, seed), START_MS + seed * 7e6));
    expect(alarms).toEqual([]);
  });

  test('bursts below the floor on an idle link raise nothing', () => {
    const next = uniform(9);
    const bursts = times(20_000, (row) => (next() < 0.02 ? 40 * row * next() : 0));
    expect(alarmRows(run({ intervalMs: 2_000, floors: [1e6] }, bursts))).toEqual([]);
    expect(alarmRows(run({ intervalMs: 2_000 }, bursts))).not.toEqual([]);
  });

  test('a lasting step is told once and becomes normal', () => {
    const results = run(
      options,
      noisy(20, (row) => (row < 9 * DAY ? 100 : 300)),
    );
    expect(alarmRows(results)).toEqual([9 * DAY]);
    expect(results[9 * DAY + 10]!.status).toBe('anomalous');
    expect(results[9 * DAY + 48]!.status).toBe('normal');
  });
});

describe('rhythm', () => {
  test.each([
    [100, 12],
    [100, 3],
    [0, 12],
    [0, 6],
  ])(
    'a nightly backup over a base of %d, for %d samples, is normal only at its hour',
    (base, length) => {
      const stray = 10 * DAY + 14 * 12;
      const busy = (row: number) =>
        (row % DAY >= 24 && row % DAY < 24 + length) || (row >= stray && row < stray + length);
      const alarms = alarmsFrom(
        4 * DAY,
        noisy(12, (row) => (busy(row) ? 2_000 : base)),
      );
      expect(alarms[0]).toBeGreaterThanOrEqual(stray);
      expect(alarms[0]).toBeLessThan(stray + 3);
      expect(alarms.at(-1)).toBeLessThan(stray + DAY / 4);
    },
  );

  test('a daily edge into negative values becomes routine too', () => {
    const samples = noisy(12, (row) => office(row) - 400);
    expect(alarmsFrom(4 * DAY, samples)).toEqual([]);
  });

  const week = (row: number) => (dayOf(row) % 7 < 5 ? office(row) : 200);

  test('a workday that never starts is told, unless it is a holiday', () => {
    const samples = noisy(17, (row) => (dayOf(row) === 16 ? 200 : week(row)));
    const [first] = alarmsFrom(14 * DAY, samples);
    expect([dayOf(first!), Math.floor(hourOf(first!))]).toEqual([16, 8]);

    const calendar = new Calendar('UTC', ['2026-01-21']);
    expect(alarmRows(run({ ...options, calendar }, samples)).at(-1) ?? 0).toBeLessThan(14 * DAY);
  });

  test('workday traffic on a Sunday is told', () => {
    const samples = noisy(21, (row) => (dayOf(row) === 20 ? office(row) : week(row)));
    expect(dayOf(alarmsFrom(14 * DAY, samples)[0]!)).toBe(20);
  });

  test('the rhythm follows the wall clock into summer time', () => {
    const calendar = new Calendar('Europe/Prague');
    const startMs = Date.UTC(2026, 2, 9);
    const local = (row: number) => calendar.localMs(startMs + row * 300_000) / 300_000;
    const samples = noisy(24, (row) => office(local(row)));
    const late = (rows: number[]) => rows.filter((row) => dayOf(row) >= 20);
    expect(late(alarmRows(run({ ...options, calendar }, samples, startMs)))).toEqual([]);
    expect(late(alarmRows(run(options, samples, startMs)))).not.toEqual([]);
  });
});

describe('faults', () => {
  test('floods and outages are told every time, with side and range', () => {
    const starts = times(12, (index) => 4 * DAY + index * 331);
    const factor = (row: number) => {
      const index = starts.findIndex((start) => row >= start && row < start + 8);
      return index < 0 ? 1 : [3, 0][index % 2]!;
    };
    const results = run(
      options,
      noisy(19, (row) => wave(row) * factor(row)),
    );
    for (const [index, start] of starts.entries()) {
      const alarm = results.slice(start, start + 3).find((result) => result.alarm);
      expect(alarm?.direction, `event ${index}`).toBe(index % 2 ? 'low' : 'high');
      expect(alarm!.value! < alarm!.expected![0] || alarm!.value! > alarm!.expected![1]).toBe(true);
    }
  });

  test('it is of use within hours', () => {
    const samples = noisy(1, (row) => (row < 180 ? 100 : 150));
    expect(alarmRows(run({ intervalMs: 60_000 }, samples))).toEqual([180]);
  });

  test('a mild dip does not hide a new peak soon after', () => {
    const special = new Map([
      [5 * DAY, 75],
      [5 * DAY + 30, 130],
    ]);
    expect(
      alarmsFrom(
        0,
        noisy(6, (row) => special.get(row) ?? 100),
      ),
    ).toEqual([...special.keys()]);
  });

  test('one earlier spike does not hide a modest shift', () => {
    const level = (row: number) => (row === 4 * DAY ? 5_000 : row < 7 * DAY ? 100 : 120);
    expect(alarmsFrom(6 * DAY, noisy(8, level))[0]).toBeLessThan(7 * DAY + 15);
  });

  test('a new pattern inside the usual range is told', () => {
    const period = (row: number) => (row < 7 * DAY ? 50 : 16);
    const samples = noisy(8, (row) => (row % period(row) < 2 ? 200 : 100));
    expect(dayOf(alarmsFrom(5 * DAY, samples)[0]!)).toBe(7);
  });
});

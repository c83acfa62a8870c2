import { serialize } from 'node:v8';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Calendar } from './core/calendar.ts';
import { Detector, type DetectorOptions, DetectorPlan } from './detector.ts';
import { explain } from './explain.ts';
import { METHOD_NAMES, METHODS, type MethodName } from './registry.ts';
import { assessSeries } from './series.ts';
import { alarmRows, gaussian, run, START_MS, times } from './testing/series.ts';

const HOUR_MS = 3_600_000;

/** Short memories, so that every method is warm and full within a few hundred hourly samples. */
const SHORT: Partial<Record<MethodName, DetectorOptions['parameters']>> = {
  predictor: { window: 50 },
  baseline: { weeks: 2, minSamples: 2 },
  mixture: { training: 100, horizon: 20, regimes: 2 },
  'bayesian-health': { history: 40 },
};

describe.each(METHOD_NAMES)('%s', (method) => {
  const metrics = METHODS[method].inputs?.metrics.slice(0, 2) ?? ['value'];
  const options = { method, metrics, intervalMs: HOUR_MS, parameters: SHORT[method] };
  const noisy = (length: number) => {
    const noise = gaussian(3);
    return times(length, () => metrics.map(() => 1_000 + 50 * noise()));
  };

  test.each([0, 7, -3.3, 1e15])('a series that stays at %d raises nothing', (level) => {
    const results = run(
      options,
      times(500, () => metrics.map(() => level)),
    );
    expect(alarmRows(results)).toEqual([]);
  });

  test('it learns first, then judges and says what it expected', () => {
    const results = run(options, noisy(500));
    expect(results[0]).toMatchObject({ status: 'learning', alarm: false, score: 0 });
    expect(explain(results.at(-1)!)).toMatch(/^\w+ is [\d.k]+, expected [\d.k]+ to [\d.k]+/);
  });

  test('a restored detector carries on exactly, and leaves its snapshot alone', () => {
    const samples = noisy(600).map((row, index) => (index > 520 ? row.map((x) => 4 * x) : row));
    const first = new Detector(options);
    const feed = (detector: Detector, from: number, to: number) =>
      times(to - from, (k) =>
        detector.observe(START_MS + (from + k) * HOUR_MS, samples[from + k]!),
      );
    feed(first, 0, 450);
    const snapshot = first.snapshot();
    const expected = feed(first, 450, 600);
    expect(feed(new Detector(options, snapshot), 450, 600)).toEqual(expected);
    expect(feed(new Detector(options, snapshot), 450, 600)).toEqual(expected);
  });

  test('detectors that share a plan know nothing of each other', () => {
    const plan = new DetectorPlan(options);
    const [own, other] = [new Detector(plan), new Detector(plan)];
    const samples = noisy(500);
    const results = samples.map((sample, row) => {
      other.observe(
        START_MS + 7 * row * HOUR_MS,
        sample.map((value) => value * row),
      );
      return own.observe(START_MS + row * HOUR_MS, sample);
    });
    expect(results).toEqual(run(options, samples));
  });

  test('its state stops growing', () => {
    const detector = new Detector(options);
    const sizes = noisy(2_000).flatMap((sample, row) => {
      detector.observe(START_MS + row * HOUR_MS, sample);
      return row % 1_000 === 999 ? [serialize(detector.snapshot()).length] : [];
    });
    expect(sizes[1]).toBeLessThan(1.1 * sizes[0]!);
  });

  test('gaps, late samples and wild values give no NaN', () => {
    const warm = new Detector(options);
    for (const [row, sample] of noisy(400).entries()) warm.observe(row * HOUR_MS, sample);
    const value = fc.oneof(fc.double(), fc.integer(), fc.constantFrom(0, 1e30, -1e30, Number.NaN));
    const gapHours = fc.constantFrom(1, 1, 1, 1, 1, 0, -2, 0.01, 3, 1e4);
    const steps = fc.array(fc.tuple(gapHours, value, value), { minLength: 60, maxLength: 200 });
    const property = fc.property(steps, fc.boolean(), (all, startsWarm) => {
      const detector = new Detector(options, startsWarm ? warm.snapshot() : undefined);
      let timeMs = 400 * HOUR_MS;
      return all.every(([hours, ...values]) => {
        timeMs += hours * HOUR_MS;
        const { score, expected = [] } = detector.observe(timeMs, values);
        return score >= 0 && score <= 1 && expected.every(Number.isFinite);
      });
    });
    fc.assert(property, { seed: 6, numRuns: 25 });
  });
});

test('missing, repeated and late samples are unknown and change nothing', () => {
  const detector = new Detector({ intervalMs: 1_000 });
  detector.observe(5_000, 1);
  const before = detector.snapshot();
  const results = [
    detector.observe(6_000, Number.NaN),
    detector.observe(5_000, 9),
    detector.observe(1, 9),
  ];
  expect(results.map(({ status }) => status)).toEqual(['unknown', 'unknown', 'unknown']);
  expect(detector.snapshot()).toEqual(before);
});

test('unfit options and foreign snapshots are refused by name', () => {
  const intervalMs = 1_000;
  const snapshot = new Detector({ intervalMs }).snapshot();
  expect(() => new Detector({ intervalMs, method: 'ewma' }, snapshot)).toThrow(/snapshot/);
  expect(() => new Detector({ intervalMs }, { ...snapshot, formatVersion: 2 })).toThrow(/snapshot/);
  expect(() => new Detector({ intervalMs, parameters: { lern: 1 } })).toThrow(/lern; known: learn/);
  expect(() => new Detector({ intervalMs, parameters: { learn: 1 } })).toThrow(/from 10 to/);
  expect(() => new Detector({ intervalMs, metrics: ['a', 'b'] })).toThrow(/at most 1/);
  expect(() => new Calendar('Mars/Olympus')).toThrow(/time zone/);
});

test('a prefix of a series gives a prefix of the result, however irregular it starts', () => {
  const noise = gaussian();
  const timesMs = times(400, (row) => 1_000 * row ** 1.5);
  const values = times(400, (row) => 100 + noise() + (row % 170 === 169 ? 500 : 0));
  const assess = (length: number) => {
    const series = { timesMs: timesMs.slice(0, length), columns: [values.slice(0, length)] };
    return [...assessSeries(series, { parameters: { learn: 10 } })];
  };
  const whole = assess(400);
  expect(alarmRows(whole)).toContain(169);
  for (const length of [1, 2, 12, 16, 17, 170])
    expect(assess(length)).toEqual(whole.slice(0, length));
});

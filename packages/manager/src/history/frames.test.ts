import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeStored, encodeStored } from '../store/encoding.ts';
import { bucketAt } from './buckets.ts';
import type { Column, Frame } from './frame.ts';
import { decodeFrame, encodeFrame } from './frame-codec.ts';
import { RollUp } from './roll-up.ts';
import { DAY_MS, HOUR_MS, historySettingsSchema } from './settings.ts';

const PARTS = ['mean', 'level', 'max', 'low', 'high'] as const;
const runs = { seed: 8, numRuns: 150 };
const value = fc.oneof(
  fc.constantFrom(0, Number.NaN),
  fc.double({ min: 1e-9, max: 1e15, noNaN: true }),
  fc.integer(),
);

function expectWithin(actual: number, expected: number, share: number) {
  if (Number.isNaN(expected)) expect(actual).toBeNaN();
  else expect(Math.abs(actual - expected)).toBeLessThanOrEqual(share * Math.abs(expected));
}

test('a frame comes back as it was, within the precision of each column', () => {
  const seconds = fc.integer({ min: 1, max: 86_400 });
  const cell = fc.record({ value, weight: fc.option(seconds) });
  const row = fc.record({ id: fc.nat(1e6), seconds, cells: fc.array(cell, { maxLength: 12 }) });
  const parts = fc.array(fc.constantFrom(...PARTS), { minLength: 12, maxLength: 12 });
  const property = fc.property(fc.array(row), parts, (given, chosen) => {
    const columns = chosen.map((part) => ({ metric: 'm', part }));
    const rows = given.map(({ id, seconds, cells }) => ({
      id,
      seconds,
      values: cells.map((each) => each.value),
      weights: cells.map(({ weight }) => weight ?? seconds),
    }));
    const span = { fromMs: 1.8e12, toMs: 1.8e12 + DAY_MS };
    const bytes = encodeFrame({ ...span, rows }, columns, PARTS);
    const read = decodeFrame(bytes, [...columns, { metric: 'added later', part: 'mean' }]);
    expect(read).toMatchObject({ ...span, rows: rows.map(({ id, seconds }) => ({ id, seconds })) });
    read.rows.forEach(({ values, weights, seconds }, index) => {
      chosen.forEach((part, column) => {
        const expected = rows[index]!.values[column] ?? Number.NaN;
        const isExact = part === 'mean' || part === 'level';
        expectWithin(values[column]!, expected, isExact ? 1e-7 : 0.004);
        if (!isExact || Number.isNaN(expected)) return;
        expect(weights?.[column] ?? seconds).toBe(rows[index]!.weights[column]);
      });
    });
  });
  fc.assert(property, runs);
});

test('every tier holds each count once, with gaps, late data and restarts', () => {
  const columns: Column[] = [
    { metric: 'pps', part: 'mean' },
    { metric: 'pps', part: 'max' },
  ];
  const stepsMs = [900_000, HOUR_MS, DAY_MS];
  const poll = fc.record({
    jumpSeconds: fc.oneof(fc.constant(0), fc.integer({ min: -40_000, max: 90_000 })),
    seconds: fc.integer({ min: 1, max: 14_400 }),
    id: fc.nat(2),
    pps: fc.oneof(fc.constant(Number.NaN), fc.nat(1e6)),
    restarts: fc.boolean(),
    sweeps: fc.boolean(),
  });
  const zones = fc.constantFrom('UTC', 'Europe/Prague', 'Asia/Kathmandu');
  const property = fc.property(fc.array(poll, { maxLength: 40 }), zones, (polls, zone) => {
    const tiers: Frame[][] = [[], [], []];
    const close = (tier: number, frame: Frame) => void tiers[tier]!.push(frame);
    let rollUp = new RollUp(stepsMs, columns);
    rollUp.zone = zone;
    let toMs = Date.parse('2026-03-28T12:00:00Z');
    for (const { jumpSeconds, seconds, id, pps, restarts, sweeps } of polls) {
      toMs += 1_000 * (jumpSeconds + seconds);
      const rows = [{ id, seconds, values: [pps, pps] }];
      rollUp.add({ fromMs: toMs - 1_000 * seconds, toMs, rows }, close);
      if (sweeps) rollUp.closeBefore(toMs, close);
      if (restarts)
        rollUp = new RollUp(stepsMs, columns, decodeStored(encodeStored(rollUp.save())));
    }
    rollUp.closeBefore(Number.MAX_SAFE_INTEGER, close);

    tiers.forEach((frames, tier) => {
      for (const { fromMs, toMs } of frames) {
        expect(toMs).toBeLessThanOrEqual(bucketAt(fromMs, stepsMs[tier]!, zone).endMs);
      }
      for (const id of [0, 1, 2]) {
        const given = polls.filter((each) => each.id === id && each.pps >= 0);
        const rows = frames.flatMap((frame) => frame.rows);
        const kept = rows.filter((row) => row.id === id && row.values[0]! >= 0);
        const count = kept.reduce((sum, row) => sum + row.values[0]! * row.weights![0]!, 0);
        const sent = given.reduce((sum, { pps, seconds }) => sum + pps * seconds, 0);
        expectWithin(count, sent, 1e-5);
        const peak = Math.max(0, ...given.map(({ pps }) => pps));
        expectWithin(Math.max(0, ...kept.map((row) => row.values[1]!)), peak, 0.004);
      }
    });
  });
  fc.assert(property, runs);
});

test('a day on which the clocks change has 23 hours', () => {
  const { startMs, endMs } = bucketAt(Date.parse('2026-03-29T12:00:00Z'), DAY_MS, 'Europe/Prague');
  expect([startMs, endMs - startMs]).toEqual([Date.parse('2026-03-28T23:00:00Z'), 23 * HOUR_MS]);
});

test.each([
  [{ tiers: [{ step: '7m', keep: '1d' }] }, 'divides an hour'],
  [{ tiers: [{ step: '1d', keep: '9d' }] }, 'must be kept for at least'],
  [{ raw: '2d' }, 'as long as the one before'],
])('tiers that would leave holes are refused: %j', (settings, message) => {
  expect(historySettingsSchema.safeParse(settings).error?.message).toContain(message);
});

import { DAY_MS, HOUR_MS, MINUTE_MS, modulo } from '../core/calendar.ts';
import { at64, clamp } from '../core/numbers.ts';
import type { Departure, Reading } from './departure.ts';
import type { Rhythm } from './rhythm.ts';
import {
  createTail,
  limitOf,
  noteShock,
  type Tail,
  type TailRules,
  trackQuantile,
} from './tail.ts';

const QUANTILE_STEP = 0.05;
const OFFSET_WEIGHT = 0.3;
/** The share of today's offset from the usual that the forecast carries on. */
const OFFSET_KEPT = 0.85;
/** One sample is enough at this multiple of the limit. Otherwise it takes two in a row. */
const LONE_SAMPLE_FACTOR = 1.75;
const ROUTINE_TOLERANCE = 1.25;

/** Watches the ratio of each sample to a short-term forecast. All sizes are log ratios. */
export interface ShockTest {
  high: Tail;
  low: Tail;
  /** The last sample that was no part of a shock. */
  level: number;
  /** How far the series has lately run above what is usual. */
  offset: number;
  /** What `offset` was last measured from, and whether that was the daily rhythm. */
  base: number;
  baseIsRhythm: boolean;
  /** The mean size of errors for each hour of the day, and over all hours. */
  hourlyNoise: Float64Array;
  noise: number;
  count: number;
  previousStrength: number;
  /** Samples in a row beyond the limit. */
  run: number;
  shocked: boolean;
}

/** What follows from the sampling interval and the parameters. */
export interface ShockRules extends TailRules {
  /** The limit as a multiple of the quantile. More samples a week need a further one. */
  tailFactor: number;
  minLimit: number;
  /** A shock that lasts longer than this many samples is accepted as the new level. */
  holdSamples: number;
  noiseWeight: number;
}

export function shockRules(intervalMs: number, minRatio: number): ShockRules {
  const perHour = HOUR_MS / intervalMs;
  return {
    tailFactor: 0.85 * (HOUR_MS / clamp(intervalMs, 2.5 * MINUTE_MS, HOUR_MS)) ** 0.45,
    minLimit: Math.log(minRatio),
    holdSamples: clamp(perHour, 12, 60),
    habitDecay: 1 - 1 / Math.max(1_000, (3.5 * DAY_MS) / intervalMs),
    excursionDecay: Math.exp(-intervalMs / (3.5 * DAY_MS)),
    noiseWeight: 0.05 / Math.max(1, perHour),
  };
}

export function createShockTest(): ShockTest {
  return {
    high: createTail(),
    low: createTail(),
    level: 0,
    offset: 0,
    base: 0,
    baseIsRhythm: false,
    hourlyNoise: new Float64Array(24).fill(0.3),
    noise: 0.3,
    count: 0,
    previousStrength: 0,
    run: 0,
    shocked: false,
  };
}

const raised = (high: number): number =>
  high * (high > 0 ? ROUTINE_TOLERANCE : 1 / ROUTINE_TOLERANCE);
const lowered = (low: number): number => -raised(-low);

/** Judges a sample against the forecast, and learns it unless it is part of a shock. */
export function testShock(
  test: ShockTest,
  reading: Reading,
  rhythm: Rhythm,
  rules: ShockRules,
): Departure {
  const { logValue, knee, floor } = reading;
  const logForecast = rebase(test, reading, rhythm);
  const forecast = knee * Math.sinh(logForecast);
  const error = logValue - logForecast;

  const hour = modulo(rhythm.hour, 24);
  const noisiness = (at64(test.hourlyNoise, hour) / test.noise + 0.3) / 1.3;
  const least = Math.max(rules.minLimit, floor / Math.max(Math.abs(forecast), knee));
  const sizes = { scale: noisiness * rules.tailFactor, least };
  const highLimit = limitOf(test.high, error, sizes, rules);
  const lowLimit = limitOf(test.low, -error, sizes, rules);
  // Where only the forecast has moved, as when a past fault echoes in it, nothing has happened.
  const leastMove = rules.minLimit / 4;
  const below = Math.min(logForecast - lowLimit, test.level - leastMove);
  const above = Math.max(logForecast + highLimit, test.level + leastMove);
  const lowest = Math.min(knee * Math.sinh(below), lowered(rhythm.routineLow));
  const highest = Math.max(knee * Math.sinh(above), raised(rhythm.routineHigh));

  const outside = reading.value < lowest || reading.value > highest;
  const ratio = error / (error > 0 ? highLimit : lowLimit);
  const excused = !outside && Math.abs(ratio) > 1;
  const strength = confirm(test, excused ? 0 : ratio);

  const accepted = test.run === 0 || test.run > rules.holdSamples;
  // On a link that is mostly idle, bursts are the only thing to learn from.
  if (accepted || test.run === 1 || Math.abs(forecast) < knee) learnTails(test, error / noisiness);
  if (test.run === 0) learnNoise(test, hour, Math.abs(error), rules);
  if (accepted) {
    const misled = excused && Math.abs(logValue - test.level) < leastMove;
    learnOffset(test, logValue - test.base, test.run > 0 || misled);
    test.level = logValue;
  }
  return {
    strength,
    immediate: true,
    hint: error > 0 ? 'surge' : 'drop',
    expected: [lowest, highest],
  };
}

/**
 * Returns the forecast. It stays in place when the rhythm becomes known or unknown, and when
 * midnight brings another kind of day, which for a misplaced time zone is in the rush hour.
 */
function rebase(test: ShockTest, { logValue, logUsual, knee }: Reading, rhythm: Rhythm): number {
  const baseIsRhythm = !Number.isNaN(logUsual);
  const base = baseIsRhythm ? logUsual : 0;
  if (test.count === 0) test.offset = logValue - base;
  else if (baseIsRhythm !== test.baseIsRhythm) test.offset += test.base - base;
  else if (rhythm.count === 0) {
    const jump = Math.asinh(rhythm.usualBefore / knee) - Math.asinh(rhythm.usualReplaced / knee);
    if (!Number.isNaN(jump)) test.offset -= jump;
  }
  test.base = base;
  test.baseIsRhythm = baseIsRhythm;
  return base + test.offset * (baseIsRhythm ? OFFSET_KEPT : 1);
}

/** Weighs a sample's strength with the one before, and keeps count of runs and shocks. */
function confirm(test: ShockTest, strength: number): number {
  const size = Math.abs(strength);
  const sameSide = strength * test.previousStrength > 0;
  const paired = sameSide ? Math.min(size, Math.abs(test.previousStrength)) : 0;
  const confirmed = Math.max(size / LONE_SAMPLE_FACTOR, paired);
  test.previousStrength = strength;
  test.run = size > 1 ? test.run + 1 : 0;

  if (confirmed > 1 && !test.shocked) noteShock(strength > 0 ? test.high : test.low);
  test.shocked = confirmed > 1;
  return Math.sign(strength) * confirmed;
}

function learnTails(test: ShockTest, error: number): void {
  const step = Math.max(QUANTILE_STEP, 20 / (++test.count + 20));
  trackQuantile(test.high, error, step);
  trackQuantile(test.low, -error, step);
}

function learnNoise(test: ShockTest, hour: number, size: number, rules: ShockRules): void {
  const before = at64(test.hourlyNoise, hour);
  const weight = Math.max(rules.noiseWeight, 12 / (test.count + 24));
  const change = weight * (clamp(size, 1e-3, 4 * test.noise + 0.01) - before);
  test.hourlyNoise[hour] = before + change;
  test.noise += change / 24;
}

/** A stray sample moves the offset only a little. A level that is believed moves it freely. */
function learnOffset(test: ShockTest, offset: number, believed: boolean): void {
  const change = offset - test.offset;
  const bounded = believed ? change : clamp(change, -test.low.quantile, test.high.quantile);
  test.offset += OFFSET_WEIGHT * bounded;
}

import { DAY_MS, HOUR_MS, MINUTE_MS, modulo } from '../core/calendar.ts';
import { at, clamp } from '../core/numbers.ts';
import type { Departure, Reading } from './departure.ts';
import type { Rhythm } from './rhythm.ts';

/** The share of forecast errors that lies beyond each side's tracked quantile. */
const TAIL_SHARE = 0.03;
const MIN_QUANTILE = 0.02;
const QUANTILE_STEP = 0.05;
const OFFSET_WEIGHT = 0.3;
/** The share of today's offset from the usual that the forecast carries on. */
const OFFSET_KEPT = 0.85;
/** One sample is enough at this multiple of the limit. Otherwise it takes two in a row. */
const LONE_SAMPLE_FACTOR = 1.75;
/** Each shock raises its side's limit by this share for some days. */
const HABIT_STEP = 0.05;
const ROUTINE_TOLERANCE = 1.25;
/** A routine extreme excuses a sample only where it stands this far out from the usual. */
const ROUTINE_PROMINENCE = 2;

interface Side {
  quantile: number;
  habit: number;
}

/** Watches the ratio of each sample to a short-term forecast. All sizes are log ratios. */
export interface ShockTest {
  high: Side;
  low: Side;
  /** How far the series has lately run above what is usual. */
  offset: number;
  /** What `offset` was last measured from, and whether that was the daily rhythm. */
  base: number;
  baseIsRhythm: boolean;
  /** The mean size of errors for each hour of the day, and over all hours. */
  hourlyNoise: number[];
  noise: number;
  count: number;
  previousStrength: number;
  /** Samples in a row beyond the limit. */
  run: number;
  shocked: boolean;
}

/** What follows from the sampling interval and the parameters. */
export interface ShockRules {
  /** The limit as a multiple of the quantile. More samples a week need a further one. */
  tailFactor: number;
  minLimit: number;
  /** A shock that lasts longer than this many samples is accepted as the new level. */
  holdSamples: number;
  habitDecay: number;
  noiseWeight: number;
}

export function shockRules(intervalMs: number, minRatio: number): ShockRules {
  const perHour = HOUR_MS / intervalMs;
  return {
    tailFactor: 0.85 * (HOUR_MS / clamp(intervalMs, 2.5 * MINUTE_MS, HOUR_MS)) ** 0.45,
    minLimit: Math.log(minRatio),
    holdSamples: clamp(perHour, 12, 60),
    habitDecay: 1 - 1 / Math.max(1_000, (3.5 * DAY_MS) / intervalMs),
    noiseWeight: 0.05 / Math.max(1, perHour),
  };
}

export function createShockTest(): ShockTest {
  return {
    high: { quantile: 0.5, habit: 0 },
    low: { quantile: 0.5, habit: 0 },
    offset: 0,
    base: 0,
    baseIsRhythm: false,
    hourlyNoise: new Array(24).fill(0.3),
    noise: 0.3,
    count: 0,
    previousStrength: 0,
    run: 0,
    shocked: false,
  };
}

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
  const noisiness = (at(test.hourlyNoise, hour) / test.noise + 0.3) / 1.3;
  const least = Math.max(rules.minLimit, floor / Math.max(Math.abs(forecast), knee));
  const scale = noisiness * rules.tailFactor;
  const highLimit = Math.max(least, scale * test.high.quantile * (1 + test.high.habit));
  const lowLimit = Math.max(least, scale * test.low.quantile * (1 + test.low.habit));
  const lowest = Math.min(knee * Math.sinh(logForecast - lowLimit), routineLow(rhythm, reading));
  const highest = Math.max(knee * Math.sinh(logForecast + highLimit), routineHigh(rhythm, reading));

  const outside = reading.value < lowest || reading.value > highest;
  const ratio = error / (error > 0 ? highLimit : lowLimit);
  const strength = confirm(test, !outside && Math.abs(ratio) > 1 ? 0 : ratio, rules);

  const accepted = test.run === 0 || test.run > rules.holdSamples;
  // On a link that is mostly idle, bursts are the only thing to learn from.
  if (accepted || test.run === 1 || Math.abs(forecast) < knee) learnTails(test, error / noisiness);
  if (test.run === 0) learnNoise(test, hour, Math.abs(error), rules);
  if (accepted) learnOffset(test, logValue - test.base);
  return { strength, hint: error > 0 ? 'surge' : 'drop', expected: [lowest, highest] };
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

function routineHigh({ routineHigh }: Rhythm, { usual }: Reading): number {
  return routineHigh > usual * ROUTINE_PROMINENCE ? routineHigh * ROUTINE_TOLERANCE : -Infinity;
}

function routineLow({ routineLow }: Rhythm, { usual }: Reading): number {
  return routineLow < usual / ROUTINE_PROMINENCE ? routineLow / ROUTINE_TOLERANCE : Infinity;
}

/** Weighs a sample's strength with the one before, and keeps count of runs and shocks. */
function confirm(test: ShockTest, strength: number, rules: ShockRules): number {
  const size = Math.abs(strength);
  const sameSide = strength * test.previousStrength > 0;
  const paired = sameSide ? Math.min(size, Math.abs(test.previousStrength)) : 0;
  const confirmed = Math.max(size / LONE_SAMPLE_FACTOR, paired);
  test.previousStrength = strength;
  test.run = size > 1 ? test.run + 1 : 0;

  test.high.habit *= rules.habitDecay;
  test.low.habit *= rules.habitDecay;
  if (confirmed > 1 && !test.shocked) (strength > 0 ? test.high : test.low).habit += HABIT_STEP;
  test.shocked = confirmed > 1;
  return Math.sign(strength) * confirmed;
}

function learnTails(test: ShockTest, error: number): void {
  const step = Math.max(QUANTILE_STEP, 20 / (++test.count + 20));
  trackQuantile(test.high, error, step);
  trackQuantile(test.low, -error, step);
}

function trackQuantile(side: Side, error: number, step: number): void {
  const factor = 1 + step * (Number(error > side.quantile) - TAIL_SHARE);
  side.quantile = Math.max(MIN_QUANTILE, side.quantile * factor);
}

function learnNoise(test: ShockTest, hour: number, size: number, rules: ShockRules): void {
  const before = at(test.hourlyNoise, hour);
  const weight = Math.max(rules.noiseWeight, 12 / (test.count + 24));
  const change = weight * (clamp(size, 1e-3, 4 * test.noise + 0.01) - before);
  test.hourlyNoise[hour] = before + change;
  test.noise += change / 24;
}

/** A stray sample moves the offset only a little; a run that has been accepted moves it freely. */
function learnOffset(test: ShockTest, offset: number): void {
  const change = offset - test.offset;
  const bounded = test.run > 0 ? change : clamp(change, -test.low.quantile, test.high.quantile);
  test.offset += OFFSET_WEIGHT * bounded;
}

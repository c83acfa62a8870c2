import { Archive } from '../core/archive.ts';
import { type Calendar, HOUR_MS, modulo, SATURDAY } from '../core/calendar.ts';
import { at, at32, median } from '../core/numbers.ts';
import { fromRough, ROUGH_NAN, toRough } from '../core/rough-float.ts';

const DAYS_KEPT = 15;
const HOURS_KEPT = (DAYS_KEPT + 1) * 24;
const DAYS_IN_PROFILE = 7;

/** What each hour of the last two weeks looked like, and what follows for the present one. */
export interface Rhythm {
  /** Rings by local hour. NaN where nothing was seen. The extremes are rough floats. */
  means: Archive<Float32Array>;
  highs: Archive<Uint16Array>;
  lows: Archive<Uint16Array>;
  /** The present local hour, counted from 1970, and its samples so far. */
  hour: number;
  count: number;
  mean: number;
  high: number;
  low: number;
  /** The usual mean of the previous, the present and the next hour. */
  usualBefore: number;
  usualNow: number;
  usualNext: number;
  /** What `usualNow` was until the present hour began, if that was the hour before. */
  usualReplaced: number;
  /** Whether `usualNow` comes from days of today's kind, working or free. */
  fromLikeDays: boolean;
  /** The extremes that keep coming back around this hour, such as a nightly backup's. */
  routineHigh: number;
  routineLow: number;
}

export function createRhythm(): Rhythm {
  return {
    means: new Archive(new Float32Array(HOURS_KEPT).fill(Number.NaN)),
    highs: new Archive(new Uint16Array(HOURS_KEPT).fill(ROUGH_NAN)),
    lows: new Archive(new Uint16Array(HOURS_KEPT).fill(ROUGH_NAN)),
    hour: -Infinity,
    count: 0,
    mean: 0,
    high: -Infinity,
    low: Infinity,
    usualBefore: Number.NaN,
    usualNow: Number.NaN,
    usualNext: Number.NaN,
    usualReplaced: Number.NaN,
    fromLikeDays: false,
    routineHigh: -Infinity,
    routineLow: Infinity,
  };
}

/** Moves on to the hour of a local time. An hour that the clock repeats is merged. */
export function advanceRhythm(rhythm: Rhythm, localMs: number, calendar: Calendar): void {
  const hour = Math.floor(localMs / HOUR_MS);
  if (hour > rhythm.hour) beginHour(rhythm, hour, calendar);
}

function beginHour(rhythm: Rhythm, hour: number, calendar: Calendar): void {
  const [means, highs, lows] = [rhythm.means.open(), rhythm.highs.open(), rhythm.lows.open()];
  if (rhythm.count > 0) {
    const cell = modulo(rhythm.hour, HOURS_KEPT);
    means[cell] = rhythm.mean;
    highs[cell] = toRough(rhythm.high);
    lows[cell] = toRough(rhythm.low);
  }
  const elapsed = hour - rhythm.hour;
  for (let back = Math.min(elapsed, HOURS_KEPT) - 1; back >= 0; back--) {
    const cell = modulo(hour - back, HOURS_KEPT);
    means[cell] = Number.NaN;
    highs[cell] = lows[cell] = ROUGH_NAN;
  }
  rhythm.hour = hour;
  rhythm.count = 0;
  rhythm.mean = 0;
  rhythm.high = -Infinity;
  rhythm.low = Infinity;

  const like = daysToCompare(means, hour, calendar);
  const days = like.length > 0 ? like : daysToCompare(means, hour);
  rhythm.fromLikeDays = like.length > 0;
  rhythm.usualReplaced = elapsed === 1 ? rhythm.usualNow : Number.NaN;
  rhythm.usualBefore = usualMean(means, hour - 1, days);
  rhythm.usualNow = usualMean(means, hour, days);
  rhythm.usualNext = usualMean(means, hour + 1, days);
  rhythm.routineHigh = routineExtreme(highs, hour, days, 1);
  rhythm.routineLow = routineExtreme(lows, hour, days, -1);
}

/** The usual value at a local time, between the hours' middles. NaN during the first day. */
export function usualValue(rhythm: Rhythm, localMs: number, intervalMs: number): number {
  if (intervalMs >= HOUR_MS) return rhythm.usualNow;
  const offset = (modulo(localMs, HOUR_MS) + intervalMs / 2) / HOUR_MS - 0.5;
  const neighbour = offset < 0 ? rhythm.usualBefore : rhythm.usualNext;
  if (Number.isNaN(neighbour)) return rhythm.usualNow;
  return rhythm.usualNow + (neighbour - rhythm.usualNow) * Math.abs(offset);
}

export function learnRhythm(rhythm: Rhythm, value: number): void {
  rhythm.mean += (value - rhythm.mean) / ++rhythm.count;
  rhythm.high = Math.max(rhythm.high, value);
  rhythm.low = Math.min(rhythm.low, value);
}

/** How many days back this hour was seen, latest first: with a calendar, on like days only. */
function daysToCompare(means: Float32Array, hour: number, calendar?: Calendar): number[] {
  const today = Math.floor(hour / 24);
  const isFree = (day: number): boolean => (calendar?.actsAs(day) ?? 0) >= SATURDAY;
  const free = isFree(today);
  const days: number[] = [];
  for (let back = 1; back <= DAYS_KEPT && days.length < DAYS_IN_PROFILE; back++) {
    const seen = !Number.isNaN(at32(means, modulo(hour - 24 * back, HOURS_KEPT)));
    if (seen && isFree(today - back) === free) days.push(back);
  }
  return days;
}

function usualMean(means: Float32Array, hour: number, days: readonly number[]): number {
  const seen: number[] = [];
  for (const back of days) {
    const mean = at32(means, modulo(hour - 24 * back, HOURS_KEPT));
    if (!Number.isNaN(mean)) seen.push(mean);
  }
  return median(seen);
}

/**
 * The furthest value, towards `sign`, that came within an hour of this time on the latest two of
 * `days`, on any three of them, or on this weekday in both of the last two weeks.
 */
function routineExtreme(
  extremes: Uint16Array,
  hour: number,
  days: readonly number[],
  sign: 1 | -1,
): number {
  let first = -Infinity;
  let second = -Infinity;
  let third = -Infinity;
  let lately = -Infinity;
  for (let index = 0; index < days.length; index++) {
    const reached = reachedAround(extremes, hour - 24 * at(days, index), sign);
    third = Math.max(third, Math.min(second, reached));
    second = Math.max(second, Math.min(first, reached));
    first = Math.max(first, reached);
    if (index < 2) lately = index === 0 ? first : second;
  }
  const weekly = Math.min(
    reachedAround(extremes, hour - 24 * 7, sign),
    reachedAround(extremes, hour - 24 * 14, sign),
  );
  return sign * Math.max(lately, third, weekly);
}

function reachedAround(extremes: Uint16Array, hour: number, sign: 1 | -1): number {
  let reached = -Infinity;
  for (let near = hour - 1; near <= hour + 1; near++) {
    const value = sign * fromRough(extremes[modulo(near, HOURS_KEPT)]);
    if (value > reached) reached = value;
  }
  return reached;
}

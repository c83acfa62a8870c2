import { type Calendar, HOUR_MS, modulo, SATURDAY } from '../core/calendar.ts';
import { at, at32, median } from '../core/numbers.ts';

const DAYS_KEPT = 15;
const HOURS_KEPT = (DAYS_KEPT + 1) * 24;
const DAYS_IN_PROFILE = 7;

/** What each hour of the last two weeks looked like, and what follows for the present one. */
export interface Rhythm {
  /** Rings by local hour. NaN where nothing was seen. */
  means: Float32Array;
  highs: Float32Array;
  lows: Float32Array;
  /** The present local hour, counted from 1970, and its samples so far. */
  hour: number;
  count: number;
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
  const ring = (): Float32Array => new Float32Array(HOURS_KEPT).fill(Number.NaN);
  return {
    means: ring(),
    highs: ring(),
    lows: ring(),
    hour: -Infinity,
    count: 0,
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
  const elapsed = hour - rhythm.hour;
  if (elapsed <= 0) return;
  for (let back = Math.min(elapsed, HOURS_KEPT) - 1; back >= 0; back--) {
    const cell = modulo(hour - back, HOURS_KEPT);
    rhythm.means[cell] = rhythm.highs[cell] = rhythm.lows[cell] = Number.NaN;
  }
  rhythm.hour = hour;
  rhythm.count = 0;
  const like = daysToCompare(rhythm, hour, calendar);
  const days = like.length > 0 ? like : daysToCompare(rhythm, hour);
  rhythm.fromLikeDays = like.length > 0;
  rhythm.usualReplaced = elapsed === 1 ? rhythm.usualNow : Number.NaN;
  rhythm.usualBefore = usualMean(rhythm, hour - 1, days);
  rhythm.usualNow = usualMean(rhythm, hour, days);
  rhythm.usualNext = usualMean(rhythm, hour + 1, days);
  rhythm.routineHigh = routineExtreme(rhythm.highs, hour, days, 1);
  rhythm.routineLow = routineExtreme(rhythm.lows, hour, days, -1);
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
  const { means, highs, lows } = rhythm;
  const cell = modulo(rhythm.hour, HOURS_KEPT);
  if (++rhythm.count === 1) {
    means[cell] = highs[cell] = lows[cell] = value;
    return;
  }
  means[cell] = at32(means, cell) + (value - at32(means, cell)) / rhythm.count;
  highs[cell] = Math.max(at32(highs, cell), value);
  lows[cell] = Math.min(at32(lows, cell), value);
}

/** How many days back this hour was seen, latest first: with a calendar, on like days only. */
function daysToCompare({ means }: Rhythm, hour: number, calendar?: Calendar): number[] {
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

function usualMean({ means }: Rhythm, hour: number, days: readonly number[]): number {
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
  extremes: Float32Array,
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

function reachedAround(extremes: Float32Array, hour: number, sign: 1 | -1): number {
  let reached = -Infinity;
  for (let near = hour - 1; near <= hour + 1; near++) {
    const value = sign * at32(extremes, modulo(near, HOURS_KEPT));
    if (value > reached) reached = value;
  }
  return reached;
}

import { blend } from '../core/numbers.ts';

/** The share of errors that lies beyond the tracked quantile. */
const TAIL_SHARE = 0.03;
const MIN_QUANTILE = 0.02;
/** Each shock raises the limit by this share for some days. */
const HABIT_STEP = 0.02;
/** With more excursions than this in recent memory, they are what the series does. */
const COMMON_EXCURSIONS = 6;
const COMMON_TOLERANCE = 1.25;

/** One side of the distribution of forecast errors. */
export interface Tail {
  quantile: number;
  habit: number;
  /** A fading count of the times that the limit was passed, and how far the errors then went. */
  excursions: number;
  excursionSize: number;
  beyond: boolean;
}

export interface TailRules {
  habitDecay: number;
  excursionDecay: number;
}

export function createTail(): Tail {
  return { quantile: 0.5, habit: 0, excursions: 0, excursionSize: Number.NaN, beyond: false };
}

/** The limit for this error, which is positive when it is on this side. Counts excursions. */
export function limitOf(
  tail: Tail,
  error: number,
  { scale, least }: { scale: number; least: number },
  rules: TailRules,
): number {
  const plain = Math.max(least, scale * tail.quantile * (1 + tail.habit));
  const common = tail.excursions > COMMON_EXCURSIONS;
  const limit = common ? Math.max(plain, COMMON_TOLERANCE * tail.excursionSize) : plain;

  tail.habit *= rules.habitDecay;
  tail.excursions *= rules.excursionDecay;
  if (error > plain && !tail.beyond) {
    tail.excursions++;
    tail.excursionSize = blend(tail.excursionSize, error, 0.25);
  }
  tail.beyond = error > plain;
  return limit;
}

export function noteShock(tail: Tail): void {
  tail.habit += HABIT_STEP;
}

export function trackQuantile(tail: Tail, error: number, step: number): void {
  const factor = 1 + step * (Number(error > tail.quantile) - TAIL_SHARE);
  tail.quantile = Math.max(MIN_QUANTILE, tail.quantile * factor);
}

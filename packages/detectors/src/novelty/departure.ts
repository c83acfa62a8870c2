import type { Range } from '../core/method.ts';

/** One sample with what is usual for it. Ratios are taken as differences of `asinh(x / knee)`. */
export interface Reading {
  timeMs: number;
  value: number;
  /** The value that is usual at this time of day, or NaN. */
  usual: number;
  /** The smallest deviation that matters. */
  floor: number;
  /** Below this size, values are compared by difference rather than by ratio. */
  knee: number;
  logValue: number;
  logUsual: number;
}

/** How far one test finds a sample from normal. */
export interface Departure {
  /** Beyond 1 is too high, and beyond -1 too low. */
  strength: number;
  /** Whether this is about the latest sample, rather than a stretch that ends with it. */
  immediate: boolean;
  hint: string;
  expected: Range;
}

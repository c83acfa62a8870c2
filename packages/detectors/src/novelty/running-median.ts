import { at64 } from '../core/numbers.ts';

export interface RunningMedian {
  /** The same values, as a ring in order of arrival and in rising order. */
  ring: Float64Array;
  sorted: Float64Array;
  next: number;
}

/** `length` is odd. The window starts full of `value`. */
export function createRunningMedian(length: number, value: number): RunningMedian {
  return {
    ring: new Float64Array(length).fill(value),
    sorted: new Float64Array(length).fill(value),
    next: 0,
  };
}

/** Replaces the oldest value and returns the median. */
export function slideMedian(window: RunningMedian, value: number): number {
  const { ring, sorted } = window;
  let gap = sorted.indexOf(at64(ring, window.next));
  ring[window.next] = value;
  window.next = (window.next + 1) % ring.length;
  for (; gap > 0 && at64(sorted, gap - 1) > value; gap--) sorted[gap] = at64(sorted, gap - 1);
  for (; gap < sorted.length - 1 && at64(sorted, gap + 1) < value; gap++) {
    sorted[gap] = at64(sorted, gap + 1);
  }
  sorted[gap] = value;
  return at64(sorted, sorted.length >> 1);
}

import { at } from '../core/numbers.ts';

export interface RunningMedian {
  /** The same values, as a ring in order of arrival and in rising order. */
  ring: number[];
  sorted: number[];
  next: number;
}

/** `length` is odd. The window starts full of `value`. */
export function createRunningMedian(length: number, value: number): RunningMedian {
  return { ring: new Array(length).fill(value), sorted: new Array(length).fill(value), next: 0 };
}

/** Replaces the oldest value and returns the median. */
export function slideMedian(window: RunningMedian, value: number): number {
  const { ring, sorted } = window;
  let gap = sorted.indexOf(at(ring, window.next));
  ring[window.next] = value;
  window.next = (window.next + 1) % ring.length;
  for (; gap > 0 && at(sorted, gap - 1) > value; gap--) sorted[gap] = at(sorted, gap - 1);
  for (; gap < sorted.length - 1 && at(sorted, gap + 1) < value; gap++) {
    sorted[gap] = at(sorted, gap + 1);
  }
  sorted[gap] = value;
  return at(sorted, sorted.length >> 1);
}

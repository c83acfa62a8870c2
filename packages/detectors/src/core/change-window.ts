import type { Direction, Range } from './method.ts';
import { at, covariance, mean, pushBounded, resolution, variance } from './numbers.ts';

/** One lost poll is bridged. After a longer gap the window starts again. */
const MAX_GAP_INTERVALS = 2.5;

/** A counter's latest rates, whose older half is compared with the newer. */
export interface ChangeWindow {
  values: number[];
  lastMs: number;
}

export function createChangeWindow(): ChangeWindow {
  return { values: [], lastMs: -Infinity };
}

/** Adds a value unless it is missing. True if it was added and the window is full. */
export function slide(
  window: ChangeWindow,
  { timeMs, value }: { timeMs: number; value: number },
  length: number,
  intervalMs: number,
): boolean {
  if (Number.isNaN(value)) return false;
  if (timeMs - window.lastMs > MAX_GAP_INTERVALS * intervalMs) window.values = [];
  window.lastMs = timeMs;
  pushBounded(window.values, value, length);
  return window.values.length === length;
}

/** The noise that every fit is taken to have: a step of one floor is then just short of a change. */
export function noiseFloor(floor: number, values: readonly number[]): number {
  return resolution(floor / 4, mean(values));
}

/**
 * The log likelihood ratio of two AR(1) models, one for each half of the values, over a single one.
 * The pair across the middle belongs to the newer half, or a step in level would go unseen.
 */
export function changeStatistic(values: readonly number[], noise: number): number {
  const half = values.length / 2;
  const fit = (part: readonly number[]): number => residualVariance(part) + noise ** 2;
  const pooled = fit(values);
  const older = (half - 1) * Math.log(pooled / fit(values.slice(0, half)));
  const newer = half * Math.log(pooled / fit(values.slice(half - 1)));
  return (older + newer) / 2;
}

function residualVariance(values: readonly number[]): number {
  const before = values.slice(0, -1);
  const after = values.slice(1);
  const spread = variance(before);
  const explained = spread > 0 ? covariance(before, after) ** 2 / spread : 0;
  return Math.max(0, variance(after) - explained);
}

/** Where the older half of a window lay, and on which side of that the newest value is. */
export function describeChange(
  values: readonly number[],
  floor: number,
): { expected: Range; direction: Direction } | undefined {
  if (values.length < 2) return undefined;
  const older = values.slice(0, values.length / 2);
  const centre = mean(older);
  const reach = Math.max(floor, 3 * Math.sqrt(variance(older)));
  const direction = at(values, values.length - 1) < centre ? 'low' : 'high';
  return { expected: [centre - reach, centre + reach], direction };
}

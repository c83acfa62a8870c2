import type { Learning } from './rule-file.ts';
import { spanMs } from './span.ts';

/** What `learned` stands for in a rule. */
export interface LearnedLimits {
  mean: number;
  median: number;
  deviation: number;
  upper: number;
  lower: number;
}

/** A sliding window of past values (Nunes and Tarouco). */
export interface Baseline {
  values: number[];
  /** No value is added before this time. */
  nextMs: number;
  /** Absent until the window holds enough values. */
  limits?: LearnedLimits;
  abnormalSinceMs?: number;
}

const HOUR_MS = 3_600_000;

function limitsOf(values: number[], { sigmas, leastDeviation }: Learning): LearnedLimits {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  // With no spread at all, the least change would be out of bounds.
  const deviation = Math.max(
    Math.sqrt(squares / values.length),
    Math.abs(mean) / 100,
    leastDeviation,
  );
  const median = values.toSorted((a, b) => a - b)[values.length >> 1] ?? mean;
  return {
    mean,
    median,
    deviation,
    upper: mean + sigmas * deviation,
    lower: mean - sigmas * deviation,
  };
}

export function addToBaseline(
  baseline: Baseline,
  value: number,
  learning: Learning,
  { timeMs, intervalMs }: { timeMs: number; intervalMs: number },
): void {
  baseline.values.push(value);
  baseline.values.splice(0, baseline.values.length - learning.window);
  const isReady = baseline.values.length >= learning.minimum;
  if (isReady) baseline.limits = limitsOf(baseline.values, learning);
  // An hour's window takes one value a day. A plain one fills as fast as it can, then slows down.
  if (learning.byHour) baseline.nextMs = timeMs + HOUR_MS;
  else if (isReady) baseline.nextMs = timeMs + spanMs(learning.every, intervalMs) - intervalMs / 2;
}

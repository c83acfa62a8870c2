import type { Sample } from '../pipeline/sample.ts';
import { type Persistence, type Span, spanMs, spanSamples } from './span.ts';

/** How one rule stands on one resource. It exists only from a hit until that is forgotten. */
export interface Track {
  rule: string;
  /** The first hit of this episode. */
  sinceMs: number;
  /** The newest sample that was counted. */
  lastMs: number;
  /** Hits in a row. A sample that is missing or says nothing does not break the row. */
  run: number;
  /** For a rule with a window: the times of the hits that are still inside it. */
  hitsMs: number[];
  /** Samples in a row that showed the fault to be over. */
  clean: number;
  /** Set once the rule holds: when that was last said. */
  announcedMs?: number;
  /** Whether the deciding stage was told, and so must hear of the end. */
  told?: boolean;
  /** When it last began to hold, or crossed its limit anew. */
  raisedMs?: number;
  /** The highest value of `highWater` so far. */
  mark?: number;
}

const MAX_STRETCH = 4;

/** A device that caches its counters gives rates less often than it is polled. */
function paceMs({ intervalMs, values }: Sample): number {
  const coveredMs = 1_000 * (values.seconds ?? 0);
  return intervalMs * Math.min(MAX_STRETCH, Math.max(1, Math.round(coveredMs / intervalMs)));
}

export function countSample(
  track: Track,
  isHit: boolean,
  { hits, window }: Persistence,
  sample: Sample,
): void {
  const [timeMs, intervalMs] = [sample.timeMs, paceMs(sample)];
  track.lastMs = timeMs;
  track.run = isHit ? track.run + 1 : 0;
  if (window === undefined) return;
  if (isHit) track.hitsMs.push(timeMs);
  // Half an interval of slack, since samples are never exactly on time.
  const oldestMs = timeMs - spanMs(window, intervalMs) + intervalMs / 2;
  const needed = spanSamples(hits, intervalMs);
  track.hitsMs = track.hitsMs.filter((hitMs) => hitMs > oldestMs).slice(-needed);
}

/** The hits that still count. */
export function hitCount(track: Track, { window }: Persistence): number {
  return window === undefined ? track.run : track.hitsMs.length;
}

export function hitsNeeded({ hits, window }: Persistence, sample: Sample): number {
  return spanSamples(hits, window === undefined ? sample.intervalMs : paceMs(sample));
}

const DEFAULT_CLEAR: Span = { samples: 3 };

/** A rule with a window clears after a whole window without a hit. */
export function clearSpan(persistence: Persistence, clearFor: Span | undefined): Span {
  return clearFor ?? persistence.window ?? DEFAULT_CLEAR;
}

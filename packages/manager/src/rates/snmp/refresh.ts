/**
 * Many agents copy their counters from the hardware only every few seconds. Polled faster, they
 * show nothing, nothing, and then three polls' worth. So a poll on which the counters stand still
 * gives no rate, and the next increase is divided by the time that it really covers.
 */
import type { Columns } from './counters.ts';

/** No agent is known to cache for longer. Counters that stand still for longer are idle. */
const MAX_CACHE_SECONDS = 65;
const SPANS_KEPT = 32;
/** One port's burst can end by chance; this many ending together is a cache. */
const MIN_BUSY_ROWS = 4;

/** After less than this, standing still is no surprise. */
const MIN_BUSY_INCREASE = 20;

/** More than the discovery frames and the like that move a quiet port now and then. */
const BUSY_ROW_INCREASE = 10_000;

/** How a table moved since its baseline. */
interface Movement {
  rows: number;
  busyRows: number;
  total: number;
}

export function movementOf(columns: Columns, rowCount: number): Movement {
  const sums = new Array<number>(rowCount).fill(0);
  let isKnown = false;
  for (const cells of columns.values()) {
    for (let row = 0; row < rowCount; row++) {
      const increase = cells[row] as number;
      isKnown ||= increase >= 0;
      if (increase > 0) sums[row] = (sums[row] as number) + increase;
    }
  }
  // Counters that are all new or reset have not stood still.
  if (!isKnown) return { rows: rowCount, busyRows: 0, total: Infinity };
  return {
    rows: sums.filter((sum) => sum > 0).length,
    busyRows: sums.filter((sum) => sum >= BUSY_ROW_INCREASE).length,
    total: sums.reduce((total, sum) => total + sum, 0),
  };
}

/** What is known of a table's refreshing. Plain data. */
export interface Refresh {
  /** Seconds between the last refreshes, newest last. Empty unless the agent caches. */
  spans: number[];
  /** The counters have stood still since the baseline. */
  waiting: boolean;
  /** They had hardly moved at the baseline. */
  idle: boolean;
  /** The baseline was read just after a refresh, so its age is known. */
  aligned: boolean;
  /** Rows that were busy at the baseline. */
  busyRows: number;
}

export function unknownRefresh(): Refresh {
  return { spans: [], waiting: false, idle: false, aligned: false, busyRows: 0 };
}

/** Whether to wait for a refresh. The port that carries the polls may move while others wait. */
export function awaitsRefresh(refresh: Refresh, movement: Movement, seconds: number): boolean {
  const { spans, busyRows, idle } = refresh;
  const isStill = movement.rows === 0 || (busyRows >= MIN_BUSY_ROWS && movement.rows === 1);
  if (!isStill || idle) return false;
  const limitSeconds = spans.length >= 3 ? 2 * Math.max(...spans) : MAX_CACHE_SECONDS;
  return seconds <= Math.min(limitSeconds, MAX_CACHE_SECONDS);
}

/**
 * Takes note of a new baseline, and returns the seconds that its increases cover, if known.
 * Refreshes are seen only at polls, so their mean spacing is truer than any single one.
 */
export function noteRefresh(
  refresh: Refresh,
  movement: Movement,
  seconds: number,
  intervalSeconds: number,
): number | undefined {
  const { waiting, aligned, idle, spans } = refresh;
  const moved = movement.total >= MIN_BUSY_INCREASE;
  Object.assign(refresh, {
    waiting: false,
    idle: !moved,
    aligned: moved,
    busyRows: movement.busyRows,
  });
  if (!moved || idle) {
    refresh.spans = [];
    return seconds;
  }
  if (waiting && !aligned) return undefined;
  if (!waiting && spans.length === 0) return seconds;
  const jitterSeconds = 1.25 * intervalSeconds;
  const isRegular = spans.every((span) => Math.abs(span - seconds) <= jitterSeconds);
  const kept = [...(isRegular ? spans.slice(1 - SPANS_KEPT) : []), seconds];
  // Once every poll sees new values, nothing is cached any more.
  const stillCaches = kept.slice(-SPANS_KEPT / 4).some((span) => span > 1.5 * intervalSeconds);
  refresh.spans = stillCaches && (isRegular || waiting) ? kept : [];
  if (refresh.spans.length === 0) return seconds;
  return kept.reduce((sum, span) => sum + span) / kept.length;
}

import { MINUTE_MS } from './core/calendar.ts';
import { at, median } from './core/numbers.ts';
import { type Assessment, Detector, type DetectorOptions } from './detector.ts';

/** The interval is the median gap between this many first rows. */
const ROWS_FOR_INTERVAL = 16;
const FALLBACK_INTERVAL_MS = 5 * MINUTE_MS;

/** Recorded samples: one column for each metric, with NaN where a value is missing. */
export interface Series {
  timesMs: readonly number[];
  columns: readonly (readonly number[])[];
}

export type SeriesOptions = Omit<DetectorOptions, 'intervalMs'> & { intervalMs?: number };

/**
 * Runs one detector over a series, and yields an assessment for each row. No row's result depends
 * on a later row: without `intervalMs`, the rows from which that is found count as learning.
 */
export function* assessSeries(series: Series, options: SeriesOptions): Generator<Assessment> {
  const { timesMs, columns } = series;
  const opening = options.intervalMs === undefined ? rowsForInterval(timesMs) : 0;
  const intervalMs = options.intervalMs ?? medianGap(timesMs.slice(0, opening));
  const detector = new Detector({ ...options, intervalMs });
  for (let row = 0; row < timesMs.length; row++) {
    const values = columns.map((column) => at(column, row));
    const assessment = detector.observe(at(timesMs, row), values);
    yield row < opening && assessment.status !== 'unknown' ? asLearning(assessment) : assessment;
  }
}

/** Repeated and late rows give no gap, so they do not count. */
function rowsForInterval(timesMs: readonly number[]): number {
  let rows = 1;
  for (let rising = 1; rows < timesMs.length && rising < ROWS_FOR_INTERVAL; rows++) {
    if (at(timesMs, rows) > at(timesMs, rows - 1)) rising++;
  }
  return rows;
}

function medianGap(timesMs: readonly number[]): number {
  const gaps = timesMs.slice(1).map((timeMs, row) => timeMs - at(timesMs, row));
  return median(gaps.filter((gap) => gap > 0)) || FALLBACK_INTERVAL_MS;
}

function asLearning(assessment: Assessment): Assessment {
  const silent = { alarm: false, score: 0, expected: undefined, hint: undefined };
  return { ...assessment, ...silent, status: 'learning', direction: 'high', details: undefined };
}

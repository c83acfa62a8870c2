import { DAY_MS } from '../core/calendar.ts';
import { at, median, sum } from '../core/numbers.ts';

const PROBATION_SHARE = 0.15;
const MAX_PROBATION_ROWS = 750;
/** The standard profile: a miss costs as much as the earliest hit earns. */
const FALSE_ALARM_WEIGHT = 0.11;

export type LabelledWindow = readonly [fromMs: number, toMs: number];

/** How the alarms on one series fare against its labelled windows. */
export interface SeriesScore {
  /** The Numenta Anomaly Benchmark's raw score under the standard profile. */
  raw: number;
  windows: number;
  /** For each window that was hit, the time from its start to its first alarm. */
  delaysMs: number[];
  trueAlarms: number;
  falseAlarms: number;
  scoredDays: number;
}

/** A figure that would divide by zero is null. */
export interface TotalScore {
  /** 0 for a detector that never alarms, 100 for a perfect one. */
  nab: number | null;
  windows: number;
  found: number;
  precision: number | null;
  recall: number | null;
  falseAlarms: number;
  falseAlarmsPerDay: number | null;
  medianDelaySeconds: number | null;
}

/** Near 1 at a window's start (-1), 0 at its end (0), and near -1 well after it. */
function scaledSigmoid(position: number): number {
  return position > 3 ? -1 : 2 / (1 + Math.exp(5 * position)) - 1;
}

/**
 * Scores as Lavin and Ahmad, "Evaluating Real-time Anomaly Detection Algorithms". The first rows are
 * a probation and do not count. `alarmRows` are rising indexes into `timesMs`.
 */
export function scoreSeries(
  timesMs: readonly number[],
  alarmRows: readonly number[],
  windows: readonly LabelledWindow[],
): SeriesScore {
  const probation = Math.min(Math.floor(PROBATION_SHARE * timesMs.length), MAX_PROBATION_ROWS);
  const spans = windows
    .map(([fromMs, toMs]) => ({
      first: timesMs.findIndex((timeMs) => timeMs >= fromMs),
      last: timesMs.findLastIndex((timeMs) => timeMs <= toMs),
    }))
    .filter(({ first, last }) => first >= 0 && first <= last && last >= probation)
    .sort((a, b) => a.first - b.first);
  const alarms = alarmRows.filter((row) => row >= probation);

  const delaysMs: number[] = [];
  const rewards = spans.map(({ first, last }) => {
    const hit = alarms.find((row) => row >= first && row <= last);
    if (hit === undefined) return -1;
    delaysMs.push(at(timesMs, hit) - at(timesMs, first));
    return scaledSigmoid(-(last - hit + 1) / (last - first + 1)) / scaledSigmoid(-1);
  });
  const outside = alarms.filter(
    (row) => !spans.some(({ first, last }) => row >= first && row <= last),
  );
  const penalties = outside.map((row) => {
    const before = spans.findLast(({ last }) => last < row);
    return before ? scaledSigmoid((row - before.last) / (before.last - before.first)) : -1;
  });

  return {
    raw: sum(rewards) + FALSE_ALARM_WEIGHT * sum(penalties),
    windows: spans.length,
    delaysMs,
    trueAlarms: alarms.length - outside.length,
    falseAlarms: outside.length,
    scoredDays: (at(timesMs, timesMs.length - 1) - at(timesMs, probation)) / DAY_MS || 0,
  };
}

export function totalScore(scores: readonly SeriesScore[]): TotalScore {
  const total = (key: Exclude<keyof SeriesScore, 'delaysMs'>): number =>
    sum(scores.map((score) => score[key]));
  const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
  const delaysMs = scores.flatMap((score) => score.delaysMs);
  const [windows, falseAlarms] = [total('windows'), total('falseAlarms')];
  return {
    nab: ratio(100 * (total('raw') + windows), 2 * windows),
    windows,
    found: delaysMs.length,
    precision: ratio(total('trueAlarms'), total('trueAlarms') + falseAlarms),
    recall: ratio(delaysMs.length, windows),
    falseAlarms,
    falseAlarmsPerDay: ratio(falseAlarms, total('scoredDays')),
    medianDelaySeconds: delaysMs.length > 0 ? median(delaysMs) / 1_000 : null,
  };
}

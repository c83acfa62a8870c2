import { type Assessment, explain } from '@netverdict/detectors';
import { printTable } from '../../output.ts';
import type { SeriesFile } from './read-series.ts';

const LINES_PER_WRITE = 5_000;

/** What is kept of each row's assessment. */
export interface RowResult {
  timestamp: string;
  timeMs: number;
  /** Of the first column. */
  value: number | null;
  score: number;
  alarm: boolean;
  status: Assessment['status'];
  expected: Assessment['expected'];
  explanation: string | undefined;
}

export function collectResults(series: SeriesFile, assessments: Iterable<Assessment>): RowResult[] {
  return Array.from(assessments, (assessment, row) => {
    const { score, alarm, status, expected, metric } = assessment;
    const value = series.columns[0]?.[row] ?? Number.NaN;
    return {
      timestamp: series.timestamps[row] ?? '',
      timeMs: series.timesMs[row] ?? 0,
      value: Number.isFinite(value) ? value : null,
      score: Math.round(score * 1e6) / 1e6,
      alarm,
      status,
      expected: metric === series.metrics[0] ? expected : undefined,
      explanation: alarm ? explain(assessment) : undefined,
    };
  });
}

function writeLines(
  results: RowResult[],
  lineOf: (result: RowResult, row: number) => string,
): void {
  for (let from = 0; from < results.length; from += LINES_PER_WRITE) {
    const part = results.slice(from, from + LINES_PER_WRITE);
    process.stdout.write(part.map((result, offset) => lineOf(result, from + offset)).join(''));
  }
}

/** One row a line, so that a long result is never one string. */
export function printJsonRows(results: RowResult[]): void {
  process.stdout.write('[');
  writeLines(results, ({ timestamp, value, score, alarm, explanation }, row) => {
    const json = JSON.stringify({ timestamp, value, score, alarm, explanation });
    return `${row === 0 ? '' : ','}\n  ${json}`;
  });
  process.stdout.write('\n]\n');
}

export function printCsvRows(results: RowResult[]): void {
  process.stdout.write('timestamp,value,score,alarm,status,low,high\n');
  writeLines(results, ({ timestamp, value, score, alarm, status, expected }) => {
    const time = timestamp.includes(',') ? `"${timestamp}"` : timestamp;
    return `${[time, value, score, alarm, status, expected?.[0], expected?.[1]].join(',')}\n`;
  });
}

export function summarize(results: RowResult[], method: string): string {
  const count = (status: string): number => results.filter((row) => row.status === status).length;
  const alarms = results.filter(({ alarm }) => alarm).length;
  const unjudged = `${count('learning')} spent learning, ${count('unknown')} missing or late`;
  const found = `${alarms} ${alarms === 1 ? 'alarm' : 'alarms'}`;
  return `${method}: ${found} in ${results.length} rows (${unjudged})`;
}

export function printAlarms(results: RowResult[], method: string): void {
  const rows = results
    .filter(({ alarm }) => alarm)
    .map(({ timestamp, score, explanation }) => [timestamp, score.toFixed(2), explanation]);
  if (rows.length > 0) printTable(['TIME', 'SCORE', 'ANOMALY'], rows);
  process.stdout.write(`${summarize(results, method)}\n`);
}

import type { Series } from '@netverdict/detectors';
import { InputError } from '@netverdict/proto';
import { quoteCell, readTable } from '../../files/table.ts';
import { type ColumnChoice, findLayout, type Layout } from './layout.ts';
import { type DecimalMark, findDecimalMark, parseNumber } from './numbers.ts';
import {
  type DateOrder,
  findDateOrder,
  findEpoch,
  formatTime,
  parseTime,
  shownTime,
  timeProblem,
} from './timestamps.ts';

const UNTIMED_INTERVAL_MS = 300_000;

export interface ReadOptions extends ColumnChoice {
  timeZone: string;
  dateOrder?: DateOrder | undefined;
  decimal?: DecimalMark | undefined;
  intervalMs?: number | undefined;
}

export interface SeriesFile extends Series {
  metrics: string[];
  timestamps: string[];
}

type Times = Pick<SeriesFile, 'timesMs' | 'timestamps'>;
type Fail = (row: number, message: string) => never;

/** Reads `timestamp,value` rows, more columns, or bare values. Warnings go to standard error. */
export function readSeries(path: string, options: ReadOptions): SeriesFile {
  const layout = findLayout(path, readTable(path), options);
  const { rows, width, valueColumns } = layout;
  const fail: Fail = (row, message) => {
    throw new InputError(`${path}:${rows[row]?.line}: ${message}`);
  };
  const wide = rows.findIndex(({ cells }) => cells.length > width);
  if (wide >= 0) fail(wide, `more than ${width} cells; a number with a comma in it needs quotes`);

  const columns = valueColumns.map(({ index }) => {
    const cells = rows.map((row) => row.cells[index] ?? '');
    return readValues(cells, options, fail);
  });
  const timed = layout.timeColumns.length > 0;
  const times = timed ? readTimes(layout, options, fail) : countTimes(path, rows.length, options);
  warnOfDisorder(path, layout, times.timesMs);
  return { ...times, columns, metrics: valueColumns.map(({ name }) => name) };
}

function readValues(cells: string[], options: ReadOptions, fail: Fail): number[] {
  const mark = options.decimal ?? findDecimalMark(cells);
  if (typeof mark === 'object') {
    const cell = quoteCell(cells[mark.ambiguous] ?? '');
    return fail(mark.ambiguous, `${cell} is ambiguous; give --decimal comma or --decimal point`);
  }
  return cells.map(
    (cell, row) => parseNumber(cell, mark) ?? fail(row, `${quoteCell(cell)} is not a number`),
  );
}

function readTimes({ rows, timeColumns }: Layout, options: ReadOptions, fail: Fail): Times {
  const [date = 0, clock] = timeColumns;
  const cells = rows.map(({ cells }) =>
    clock === undefined ? (cells[date] ?? '') : `${cells[date]} ${cells[clock]}`,
  );
  const order = options.dateOrder ?? findDateOrder(cells);
  const format = { epoch: findEpoch(cells), order, timeZone: options.timeZone };
  const timesMs = cells.map((cell, row) => {
    const timeMs = parseTime(cell, format);
    if (timeMs !== undefined && !Number.isNaN(timeMs)) return timeMs;
    return fail(row, `${quoteCell(cell)} ${timeProblem(timeMs)}`);
  });
  const timestamps = cells.map((cell, row) => shownTime(cell, timesMs[row] ?? 0, format));
  return { timesMs, timestamps };
}

function countTimes(path: string, count: number, { intervalMs }: ReadOptions): Times {
  if (intervalMs === undefined) {
    process.stderr.write(`${path}: no timestamps, so rows are taken as 5m apart (--interval)\n`);
  }
  const timesMs = Array.from(
    { length: count },
    (_, row) => row * (intervalMs ?? UNTIMED_INTERVAL_MS),
  );
  return { timesMs, timestamps: timesMs.map((timeMs) => formatTime(timeMs, 'UTC')) };
}

function warnOfDisorder(path: string, { rows }: Layout, timesMs: readonly number[]): void {
  let latestMs = -Infinity;
  const late = rows.filter((_, row) => {
    const before = latestMs;
    latestMs = Math.max(latestMs, timesMs[row] ?? 0);
    return latestMs === before;
  });
  if (late.length === 0) return;
  const place = `${path}:${late[0]?.line}`;
  if (late.length > 1 && late.length === rows.length - 1) {
    throw new InputError(`${place}: time never advances; sort the rows with the oldest first`);
  }
  process.stderr.write(
    `${place}: ${late.length} rows repeat or go back in time and are not judged\n`,
  );
}

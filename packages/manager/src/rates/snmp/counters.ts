import type { MetricColumn, MetricTable } from '@netverdict/proto';
import { viewOf } from '../../bytes.ts';
import { allocateCells } from './cell-pool.ts';

const WORD = 2 ** 32;
/** Both words of a cell without a value. Agents, too, use all ones for "not counted". */
const ABSENT = 0xffff_ffff;
const DISCONTINUITY = 'discontinuity';

/** A table's counters at one time, as plain data. A cell is its low word, then its high word. */
export interface Counters {
  rows: string[];
  names: string[];
  bits: number[];
  /** Column after column. */
  words: Uint32Array;
}

/** Numbers by column name, one per row. NaN is unknown, and stays so through all arithmetic. */
export type Columns = Map<string, Float64Array>;

const fits = (column: MetricColumn, table: MetricTable): boolean =>
  column.values.byteLength === table.rows.length * 8;

/** Undefined for a table of gauges only. The time of the last counter reset is kept as well. */
export function readCounters(table: MetricTable): Counters | undefined {
  const columns = table.columns.filter(
    (column) => (column.counterBits !== 0 || column.name === DISCONTINUITY) && fits(column, table),
  );
  if (columns.length === 0) return undefined;
  const wordsPerColumn = table.rows.length * 2;
  const { buffer, byteOffset, length } = allocateCells(columns.length * table.rows.length);
  const words = new Uint32Array(buffer, byteOffset, 2 * length);
  columns.forEach((column, position) => {
    const view = viewOf(column.values);
    const start = position * wordsPerColumn;
    for (let word = 0; word < wordsPerColumn; word++) {
      words[start + word] = view.getUint32(word * 4, true);
    }
    for (const row of column.missing) {
      if (row < table.rows.length) words.fill(ABSENT, start + row * 2, start + row * 2 + 2);
    }
  });
  const names = columns.map(({ name }) => name);
  return { rows: table.rows, names, bits: columns.map(({ counterBits }) => counterBits), words };
}

/** A column named `value/N` holds the value times N. */
export function splitScale(columnName: string): [name: string, divisor: number] {
  const slash = columnName.indexOf('/');
  if (slash < 0) return [columnName, 1];
  return [columnName.slice(0, slash), Number(columnName.slice(slash + 1))];
}

export function readGauges(table: MetricTable): Columns {
  const gauges: Columns = new Map();
  for (const column of table.columns) {
    if (column.counterBits !== 0 || !fits(column, table)) continue;
    const [name, divisor] = splitScale(column.name);
    const view = viewOf(column.values);
    const cells = allocateCells(table.rows.length);
    for (let row = 0; row < cells.length; row++) {
      cells[row] =
        (view.getInt32(row * 8 + 4, true) * WORD + view.getUint32(row * 8, true)) / divisor;
    }
    for (const row of column.missing) cells[row] = NaN;
    gauges.set(name, cells);
  }
  return gauges;
}

function areSame(before: string[], after: string[]): boolean {
  return before.length === after.length && after.every((row, at) => row === before[at]);
}

/**
 * `after` for keeping, in the memory of `before` where that fits. Counters live for a whole
 * interval, so only a full collection of the heap would free the old ones.
 */
export function keep(after: Counters, before?: Counters): Counters {
  const isAlike = before && areSame(before.rows, after.rows) && areSame(before.names, after.names);
  if (!isAlike) return { ...after, words: after.words.slice() };
  before.words.set(after.words);
  before.bits = after.bits;
  return before;
}

/** Where each row was before, or -1. Rows are matched by name, so renumbering does no harm. */
function earlierRows(before: string[], after: string[]): number[] {
  if (areSame(before, after)) return after.map((_, row) => row);
  const positions = new Map(before.map((name, row) => [name, row]));
  return after.map((name) => positions.get(name) ?? -1);
}

export interface Increases {
  columns: Columns;
  /** The 32-bit columns' rows that passed zero. */
  wrapped: Map<string, Set<number>>;
}

/** The words are subtracted separately, so that no digit is lost on counters beyond 2^53. */
function difference(before: Counters, was: number, after: Counters, is: number): number {
  const lowBefore = before.words[2 * was] as number;
  const highBefore = before.words[2 * was + 1] as number;
  const lowAfter = after.words[2 * is] as number;
  const highAfter = after.words[2 * is + 1] as number;
  if (highBefore === ABSENT && lowBefore === ABSENT) return NaN;
  if (highAfter === ABSENT && lowAfter === ABSENT) return NaN;
  return (highAfter - highBefore) * WORD + (lowAfter - lowBefore);
}

/** Turns the falls in a 32-bit column into wraps, unless that means over 2^31 packets. */
function unwrap(name: string, column: Float64Array): Set<number> | undefined {
  let wrapped: Set<number> | undefined;
  for (let row = 0; row < column.length; row++) {
    const fall = -(column[row] as number);
    if (!(fall > 0) || (fall <= WORD / 2 && !/octets|\//i.test(name))) continue;
    column[row] = WORD - fall;
    wrapped = (wrapped ?? new Set<number>()).add(row);
  }
  return wrapped;
}

function noteResets(increases: Float64Array, isDiscontinuity: boolean, rows: Set<number>): void {
  for (let row = 0; row < increases.length; row++) {
    const increase = increases[row] as number;
    if (increase < 0 || (isDiscontinuity && increase > 0)) rows.add(row);
  }
}

/** A row was reset, and is unknown, when a counter fell or its discontinuity time changed. */
export function increasesBetween(before: Counters, after: Counters): Increases {
  const rowCount = after.rows.length;
  const earlier = earlierRows(before.rows, after.rows);
  const increases: Increases = { columns: new Map(), wrapped: new Map() };
  const resetRows = new Set<number>();
  after.names.forEach((name, position) => {
    const source = before.names[position] === name ? position : before.names.indexOf(name);
    const bits = after.bits[position];
    if (source < 0 || before.bits[source] !== bits) return;
    const column = allocateCells(rowCount);
    const [was, is] = [source * before.rows.length, position * rowCount];
    for (let row = 0; row < rowCount; row++) {
      const earlierRow = earlier[row] as number;
      column[row] = earlierRow < 0 ? NaN : difference(before, was + earlierRow, after, is + row);
    }
    const wrapped = bits === 32 && unwrap(name, column);
    if (wrapped) increases.wrapped.set(name, wrapped);
    noteResets(column, bits === 0, resetRows);
    if (bits !== 0) increases.columns.set(name, column);
  });
  for (const row of resetRows) {
    for (const column of increases.columns.values()) column[row] = NaN;
  }
  return increases;
}

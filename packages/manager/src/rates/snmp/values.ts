import { allocateCells } from './cell-pool.ts';
import type { Columns } from './counters.ts';

/** A sample's values while they are worked out: NaN is unknown. */
export type Values = Record<string, number>;

/** One number for each row. A column that the device lacks is empty. */
export type Cells = Float64Array;

const NO_CELLS: Cells = new Float64Array(0);

export function cellsOf(columns: Columns, name: string): Cells {
  return columns.get(name) ?? NO_CELLS;
}

export function at(cells: Cells, row: number): number {
  return row < cells.length ? (cells[row] as number) : NaN;
}

export function cellsFrom(length: number, valueAt: (row: number) => number): Cells {
  if (length === 0) return NO_CELLS;
  const cells = allocateCells(length);
  for (let row = 0; row < length; row++) cells[row] = valueAt(row);
  return cells;
}

/** For a minor term of a sum, which many devices do not count. */
export function orZero(value: number): number {
  return value || 0;
}

export function orElse(value: number, fallback: number): number {
  return Number.isNaN(value) ? fallback : value;
}

/** Unknown when there is no whole. */
export function percent(part: number, whole: number): number {
  return whole > 0 ? (100 * part) / whole : NaN;
}

export function rowOf(columns: Columns, row: number): Values {
  const values: Values = {};
  for (const [name, cells] of columns) values[name] = cells[row] as number;
  return values;
}

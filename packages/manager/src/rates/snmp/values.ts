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

/** The values without the unknown ones. */
export function known(values: Values): Values {
  const kept: Values = {};
  for (const name in values) {
    const value = values[name] as number;
    if (Number.isFinite(value)) kept[name] = value;
  }
  return kept;
}

export function rowOf(columns: Columns, row: number): Values {
  const values: Values = {};
  for (const [name, cells] of columns) values[name] = cells[row] as number;
  return values;
}

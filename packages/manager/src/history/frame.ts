/**
 * What a column holds of its metric. A `level` is a mean that only raw samples keep, a `max` is
 * the peak within a roll-up, and `low` and `high` are the band that a detector expected.
 */
export type ColumnPart = 'mean' | 'level' | 'max' | 'low' | 'high';

export interface Column {
  metric: string;
  part: ColumnPart;
}

/** One resource over one span of time. */
export interface Row {
  id: number;
  /** How much of the span was observed. */
  seconds: number;
  /** By column. NaN, or beyond the end, is unknown. */
  values: number[];
  /** By column, the seconds that a value rests on. Without it, all rest on `seconds`. */
  weights?: number[] | undefined;
}

/** The resources of one group over one span of time. */
export interface Frame {
  fromMs: number;
  toMs: number;
  rows: Row[];
}

export function emptyRow(id: number): Row {
  return { id, seconds: 0, values: [], weights: [] };
}

export interface Sums {
  values: number[];
  weights: number[];
}

/**
 * Adds a share of `row` to the cells from `start` on. Means are weighted by time, so a mean rate
 * times its weight stays the exact count.
 */
export function mergeCells(
  { values, weights }: Sums,
  start: number,
  row: Row,
  share: number,
  columns: readonly Column[],
): void {
  for (let index = 0; index < row.values.length; index++) {
    const value = row.values[index] as number;
    if (Number.isNaN(value)) continue;
    const cell = start + index;
    const weight = share * (row.weights?.[index] ?? row.seconds);
    const known = values[cell] as number;
    const total = (weights[cell] as number) + weight;
    weights[cell] = total;
    if (Number.isNaN(known)) values[cell] = value;
    else if (columns[index]?.part === 'max') values[cell] = Math.max(known, value);
    else if (total > 0) values[cell] = known + ((value - known) * weight) / total;
  }
}

/** Adds a share of `row` to `sum`, which came from `emptyRow`. */
export function mergeRow(sum: Row, row: Row, share: number, columns: readonly Column[]): void {
  const sums = { values: sum.values, weights: sum.weights as number[] };
  while (sums.values.length < row.values.length) {
    sums.values.push(Number.NaN);
    sums.weights.push(0);
  }
  sum.seconds += share * row.seconds;
  mergeCells(sums, 0, row, share, columns);
}

/** Drops the digits that the stored form does not hold. */
export function tidy(value: number, digits = 7): number {
  return Number(value.toPrecision(digits));
}

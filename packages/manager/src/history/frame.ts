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

/**
 * Adds a share of `row` to `sum`, which came from `emptyRow`. Means are weighted by time, so a
 * mean rate times its weight stays the exact count.
 */
export function mergeRow(sum: Row, row: Row, share: number, columns: readonly Column[]): void {
  const { values } = sum;
  const weights = sum.weights as number[];
  while (values.length < row.values.length) {
    values.push(Number.NaN);
    weights.push(0);
  }
  sum.seconds += share * row.seconds;
  for (let index = 0; index < row.values.length; index++) {
    const value = row.values[index] as number;
    if (Number.isNaN(value)) continue;
    const weight = share * (row.weights?.[index] ?? row.seconds);
    const known = values[index] as number;
    const total = (weights[index] as number) + weight;
    weights[index] = total;
    if (Number.isNaN(known)) values[index] = value;
    else if (columns[index]?.part === 'max') values[index] = Math.max(known, value);
    else if (total > 0) values[index] = known + ((value - known) * weight) / total;
  }
}

/** Drops the digits that the stored form does not hold. */
export function tidy(value: number, digits = 7): number {
  return Number(value.toPrecision(digits));
}

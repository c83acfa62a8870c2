const CELL_BYTES = 8;

/** 32 or 64 for a counter of that width, 0 for a gauge. */
export type CounterBits = 0 | 32 | 64;

/** Values of named rows, column by column. */
export interface MetricTable {
  name: string;
  rows: string[];
  columns: MetricColumn[];
  /** The walk was cut off, so rows may be absent. */
  partial: boolean;
}

/** Build with `packColumn` and read with `unpackColumn`. */
export interface MetricColumn {
  name: string;
  counterBits: CounterBits;
  values: Uint8Array;
  missing: number[];
}

export function packColumn(
  name: string,
  counterBits: CounterBits,
  cells: readonly (bigint | null | undefined)[],
): MetricColumn {
  const values = new Uint8Array(cells.length * CELL_BYTES);
  const view = new DataView(values.buffer);
  const missing: number[] = [];
  cells.forEach((cell, row) => {
    if (cell === null || cell === undefined) missing.push(row);
    else view.setBigUint64(row * CELL_BYTES, cell, true);
  });
  return { name, counterBits, values, missing };
}

/** One cell per row; null where the device gave no value. */
export function unpackColumn(column: MetricColumn): (bigint | null)[] {
  const { buffer, byteOffset, byteLength } = column.values;
  const view = new DataView(buffer, byteOffset, byteLength);
  const cells: (bigint | null)[] = [];
  for (let offset = 0; offset + CELL_BYTES <= byteLength; offset += CELL_BYTES) {
    const isGauge = column.counterBits === 0;
    cells.push(isGauge ? view.getBigInt64(offset, true) : view.getBigUint64(offset, true));
  }
  for (const row of column.missing) {
    if (row < cells.length) cells[row] = null;
  }
  return cells;
}

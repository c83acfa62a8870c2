import { type CounterBits, type MetricColumn, packColumn } from '@netverdict/proto';
import type { Cell } from '../wire/library.ts';
import { bigintOf, countOf } from '../wire/values.ts';

const CELL_BYTES = 8;
const WORD = 2 ** 32;

/** Gives what `packColumn` gives, without a bigint for each ordinary value. */
export function packVarbinds(
  name: string,
  counterBits: CounterBits,
  cells: (Cell | undefined)[],
): MetricColumn {
  const values = Buffer.allocUnsafe(cells.length * CELL_BYTES).fill(0);
  const missing: number[] = [];
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    const offset = row * CELL_BYTES;
    if (typeof cell?.value === 'number' && cell.value >= 0) {
      values.writeUInt32LE(cell.value >>> 0, offset);
      if (counterBits !== 32) values.writeUInt32LE(Math.floor(cell.value / WORD), offset + 4);
      continue;
    }
    const value = counterBits === 0 ? bigintOf(cell) : countOf(cell);
    if (value === undefined) missing.push(row);
    else values.writeBigUInt64LE(BigInt.asUintN(counterBits || 64, value), offset);
  }
  return { name, counterBits, values, missing };
}

/** Gauges travel as whole numbers. */
export function packGauges(name: string, cells: (number | undefined)[]): MetricColumn {
  const isWhole = (cell: number | undefined): cell is number => Math.abs(cell ?? NaN) < 2 ** 63;
  const rounded = cells.map((cell) => (isWhole(cell) ? BigInt(Math.round(cell)) : undefined));
  return packColumn(name, 0, rounded);
}

/** Drops the columns that have no value at all. */
export function filled(columns: MetricColumn[]): MetricColumn[] {
  return columns.filter(({ missing, values }) => missing.length * CELL_BYTES < values.length);
}

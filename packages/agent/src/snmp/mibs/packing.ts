import { type CounterBits, type MetricColumn, packColumn } from '@netverdict/proto';
import { Tag } from '../wire/ber.ts';
import type { Cell } from '../wire/library.ts';

const CELL_BYTES = 8;
const WORD = 2 ** 32;

/** Gives what `packColumn` gives, without a bigint for each value. */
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
    if (typeof cell?.value === 'number' && Math.abs(cell.value) <= Number.MAX_SAFE_INTEGER) {
      values.writeUInt32LE(cell.value >>> 0, offset);
      if (counterBits !== 32) values.writeInt32LE(Math.floor(cell.value / WORD), offset + 4);
    } else if (cell?.type === Tag.counter64 && (cell.value as Buffer).length > 0) {
      const bytes = cell.value as Buffer;
      const size = Math.min(bytes.length, counterBits === 32 ? 4 : CELL_BYTES);
      for (let byte = 0; byte < size; byte++) {
        values[offset + byte] = bytes[bytes.length - 1 - byte] as number;
      }
    } else {
      missing.push(row);
    }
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

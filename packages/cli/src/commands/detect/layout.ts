import { InputError } from '@netverdict/proto';
import { columnKey, quoteCell, type TableRow } from '../../files/table.ts';
import { looksLikeNumber } from './numbers.ts';
import { looksLikeTime } from './timestamps.ts';

const TIME_NAMES = ['timestamp', 'datetime', 'date', 'time', 'ts', 'epoch'];
const MAX_TITLE_ROWS = 20;

export interface ColumnChoice {
  /** The value columns that the user named. */
  columns?: readonly string[] | undefined;
  /** Those to take if the user named none and the file has them. */
  preferred?: readonly string[] | undefined;
  timeColumn?: string | undefined;
}

/** Where a table holds its samples. */
export interface Layout {
  rows: TableRow[];
  width: number;
  /** None, one, or a date and a time of day. */
  timeColumns: number[];
  valueColumns: { name: string; index: number }[];
}

export function findLayout(path: string, table: TableRow[], choice: ColumnChoice): Layout {
  const start = firstDataRow(table);
  const rows = table.slice(start);
  const widest = Math.max(...rows.slice(0, MAX_TITLE_ROWS).map(({ cells }) => cells.length));
  if (rows.length === 0) throw new InputError(`${path}: no rows of timestamp,value`);
  const above = table[start - 1]?.cells ?? [];
  const isHeader = above.length > 1 || widest === 1;
  const names = isHeader && above.length > 0 ? above : unnamedColumns(widest);

  const indexOf = (name: string): number => names.map(columnKey).indexOf(columnKey(name));
  const required = (name: string): number => {
    if (indexOf(name) >= 0) return indexOf(name);
    throw new InputError(`${path}: no column ${quoteCell(name)}; it has ${listed(names)}`);
  };
  const timeColumns = choice.timeColumn ? [required(choice.timeColumn)] : findTimeColumns(names);
  const others = names.filter((name, index) => name !== '' && !timeColumns.includes(index));
  const present = (wanted: readonly string[] = []): string[] | undefined => {
    const found = wanted.filter((name) => indexOf(name) >= 0);
    return found.length > 0 ? found : undefined;
  };
  const chosen = choice.columns ?? present(choice.preferred) ?? present(['value']);
  if (!chosen && others.length !== 1) {
    throw new InputError(`${path}: choose the values with --column; it has ${listed(names)}`);
  }
  const valueColumns = (chosen ?? others).map((name) => ({ name, index: required(name) }));
  return { rows, width: names.length, timeColumns, valueColumns };
}

/** The row after a header that names a time, or else the first that holds a number or a date. */
function firstDataRow(table: readonly TableRow[]): number {
  const opening = table.slice(0, MAX_TITLE_ROWS);
  const isData = (cell: string): boolean => looksLikeNumber(cell) || looksLikeTime(cell);
  const header = opening.findIndex(
    ({ cells }) => cells.length > 1 && cells.some(isTimeName) && !cells.some(isData),
  );
  if (header >= 0) return header + 1;
  const data = opening.findIndex(({ cells }) => isData(cells[0] ?? ''));
  return data >= 0 ? data : table.length;
}

function isTimeName(name: string): boolean {
  return TIME_NAMES.includes(columnKey(name));
}

function findTimeColumns(names: readonly string[]): number[] {
  const keys = names.map(columnKey);
  if (keys.includes('date') && keys.includes('time')) {
    return [keys.indexOf('date'), keys.indexOf('time')];
  }
  const named = TIME_NAMES.find((name) => keys.includes(name));
  if (named) return [keys.indexOf(named)];
  return names.length > 1 ? [0] : [];
}

function unnamedColumns(count: number): string[] {
  if (count <= 2) return ['timestamp', 'value'].slice(-count);
  return Array.from({ length: count }, (_, index) => String(index + 1));
}

function listed(names: readonly string[]): string {
  return names.map(quoteCell).join(', ');
}

import { InputError } from '@netverdict/proto';
import { CsvError, parse } from 'csv-parse/sync';
import { printable } from '../output.ts';
import { readText } from './read-text.ts';

const MAX_TABLE_ROWS = 2_000_000;
const MAX_TABLE_COLUMNS = 1_000;

/** On a tie the first wins: a comma beside any other is more likely a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLED_LINES = 50;
const SHOWN_CHARACTERS = 40;

export interface TableRow {
  line: number;
  /** Trimmed, and without the empty ones at the row's end. */
  cells: string[];
}

/**
 * Reads delimited text however a spreadsheet saved it. Blank rows and `#` comments are left out.
 * Titles and the header stay, since only the caller knows what its header looks like.
 */
export function readTable(path: string): TableRow[] {
  const whole = readText(path);
  const [declaration = '', declared] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  const text = whole.replace(declaration, declaration && '\n');
  const lines = text.split('\n', MAX_TABLE_ROWS + 2);
  if (lines.length > MAX_TABLE_ROWS + 1) {
    throw new InputError(`${path}: more than the limit of ${MAX_TABLE_ROWS} lines`);
  }
  const delimiter = declared ?? findDelimiter(lines);
  const records = text.includes('"')
    ? parseQuoted(path, text, delimiter)
    : lines.map((line) => line.split(delimiter, MAX_TABLE_COLUMNS + 1));

  const rows: TableRow[] = [];
  let line = 1;
  for (const record of records) {
    if (record.length > MAX_TABLE_COLUMNS) {
      throw new InputError(`${path}:${line}: more than the limit of ${MAX_TABLE_COLUMNS} columns`);
    }
    const cells = record.map((cell) => cell.trim());
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0 && !/^#(\s|$)/.test(cells[0] ?? '')) rows.push({ line, cells });
    line += 1 + lineBreaksIn(record);
  }
  return rows;
}

/** A column's name without case, spacing and punctuation, so that `IP Address` is `ipaddress`. */
export function columnKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A cell as an error message quotes it. */
export function quoteCell(cell: string): string {
  const ending = cell.length > SHOWN_CHARACTERS ? '…' : '';
  return `"${printable(cell.slice(0, SHOWN_CHARACTERS))}${ending}"`;
}

/** The delimiter that the most lines hold outside quotes. */
function findDelimiter(lines: readonly string[]): string {
  const sample = lines
    .filter((line) => line !== '' && !line.startsWith('#'))
    .slice(0, SAMPLED_LINES)
    .map((line) => line.replace(/"[^"]*"/g, ''));
  const counts = DELIMITERS.map((each) => sample.filter((line) => line.includes(each)).length);
  const most = Math.max(...counts);
  return most > 0 ? (DELIMITERS[counts.indexOf(most)] ?? ',') : ',';
}

function parseQuoted(path: string, text: string, delimiter: string): string[][] {
  try {
    const tolerance = { relax_column_count: true, relax_quotes: true, trim: delimiter !== '\t' };
    return parse(text, { delimiter, record_delimiter: '\n', ...tolerance });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${path}: ${printable(error.message)}`);
  }
}

function lineBreaksIn(record: readonly string[]): number {
  let breaks = 0;
  for (const cell of record) if (cell.includes('\n')) breaks += cell.split('\n').length - 1;
  return breaks;
}

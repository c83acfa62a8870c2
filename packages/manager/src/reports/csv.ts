import type { DowntimeReport } from '../alarms/index.ts';
import type { SpecificReport, SummaryReport } from './api-schema.ts';

type Cell = string | number | null | undefined;

/** What a spreadsheet would take for a formula, also in full-width forms. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180. Unknown values are empty, and text that looks like a formula gets a `'` in front. */
function csvOf<Key extends string>(header: Key[], rows: Partial<Record<Key, Cell>>[]): string {
  const lines = [header, ...rows.map((row) => header.map((key) => row[key]))];
  return lines.map((cells) => `${cells.map(cellText).join(',')}\r\n`).join('');
}

export function summaryCsv({ rows }: SummaryReport): string {
  return csvOf(
    [
      ...(['site', 'device', 'interface', 'utilizationPercent', 'availabilityPercent'] as const),
      ...(['downCount', 'reachablePercent', 'coveragePercent', 'level', 'flags'] as const),
    ],
    rows.map((row) => ({ ...row, flags: row.flags.join(' ') })),
  );
}

export function specificCsv({ device, interface: port, items, rows }: SpecificReport): string {
  return csvOf<string>(
    ['device', 'interface', 'period', ...items.map(({ name }) => name)],
    rows.map(({ period, values }) => ({ device, interface: port, period, ...values })),
  );
}

export function downtimeCsv({ devices, sites }: DowntimeReport, by: 'device' | 'site'): string {
  const totals = ['outages', 'downSeconds', 'causeSeconds', 'unknownSeconds'] as const;
  if (by === 'site') return csvOf(['site', 'devices', ...totals], sites);
  return csvOf(['site', 'device', ...totals], devices);
}

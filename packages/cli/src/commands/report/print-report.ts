import type { ReportJobReply, SpecificReport, SummaryReport } from '@netverdict/manager';
import { printLines, printTable, type TableCell } from '../../output.ts';
import { formatRange, formatTime } from '../../times.ts';

const UNIT_SIGNS = { percent: ' %', 'octets/s': '/s', 'packets/s': '/s', count: '' };
/** All items side by side would not fit a terminal. */
const MAIN_ITEMS = ['utilization', 'availability', 'down-count', 'reachable', 'in-errors', 'loss'];

function placeText(device: string, port: string | null | undefined): string {
  return port ? `${device} ${port}` : device;
}

export function printSummary(report: SummaryReport): void {
  printLines([`Summary ${formatRange(report)}`]);
  const figures = ['UTILIZATION %', 'AVAILABLE %', 'DOWNS', 'PINGS %', 'COVERED %'];
  printTable(
    ['SITE', 'DEVICE', 'INTERFACE', ...figures, 'LEVEL'],
    report.rows.map((row) => [
      ...[row.site, row.device, row.interface, row.utilizationPercent?.toFixed(2)],
      ...[row.availabilityPercent, row.downCount, row.reachablePercent],
      row.coveragePercent.toFixed(1),
      row.flags.length > 0 ? `${row.level}: ${row.flags.join(', ')}` : row.level,
    ]),
  );
}

export function printSpecific(report: SpecificReport): void {
  const { device, items, rows, mode, timeZone, notes } = report;
  const label = ({ title, unit }: (typeof items)[number]): string => title + UNIT_SIGNS[unit];
  printLines([`${placeText(device, report.interface)} ${formatRange(report)}`]);
  if (mode === 'total') {
    const lines = items.map((item) => [item.name, label(item), rows[0]?.values[item.name]]);
    printTable(['ITEM', 'MEANING', 'VALUE'], lines);
  } else {
    const shown = items.filter(({ name }) => items.length === 1 || MAIN_ITEMS.includes(name));
    printTable(
      [`${mode.toUpperCase()} (${timeZone})`, ...shown.map((item) => label(item).toUpperCase())],
      rows.map(({ period, values }) => [period, ...shown.map(({ name }) => values[name])]),
    );
    if (shown.length < items.length) {
      printLines(['For the other items, use --item, --csv or --json.']);
    }
  }
  printLines(notes);
}

export function printJobs(jobs: ReportJobReply[]): void {
  const rows = jobs.map((job): TableCell[] => [
    ...[job.id, job.state, formatTime(job.start), formatTime(job.end), `${job.intervalSeconds} s`],
    job.targets.map((target) => placeText(target.device, target.interface)).join(', '),
  ]);
  if (jobs.length === 0) printLines(['There are no collection jobs.']);
  else printTable(['ID', 'STATE', 'START', 'END', 'INTERVAL', 'TARGETS'], rows);
  printLines(jobs.flatMap(({ id, warnings }) => warnings.map((warning) => `${id}: ${warning}`)));
}

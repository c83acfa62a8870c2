import type { DowntimeReport } from '@netverdict/manager';
import { type Command, Option } from 'commander';
import { printLines, printTable } from '../../output.ts';
import { formatRange, formatSeconds, formatTime } from '../../times.ts';
import { type Query, reportCommand, showReport } from './report-command.ts';

function printDowntime(report: DowntimeReport, bySite: boolean): void {
  const { devices, sites, incompleteBefore, from } = report;
  const title = devices.length > 0 ? 'Downtime' : 'No downtime was recorded';
  printLines([`${title} ${formatRange(report)}`]);
  const rows = (bySite ? sites : devices).map((row) => [
    row.site,
    'device' in row ? row.device : row.devices,
    row.outages,
    ...[row.downSeconds, row.causeSeconds, row.unknownSeconds].map(formatSeconds),
  ]);
  const header = ['SITE', bySite ? 'DEVICES' : 'DEVICE', 'OUTAGES', 'DOWN', 'AS CAUSE', 'UNKNOWN'];
  if (rows.length > 0) printTable(header, rows);
  if (incompleteBefore !== null && incompleteBefore > from) {
    printLines([`The record is complete only from ${formatTime(incompleteBefore)}.`]);
  }
}

function showDowntime({ by, ...flags }: Query, command: Command): Promise<void> {
  // Only the CSV has one kind of row; the JSON holds both.
  const query = flags.csv ? { ...flags, by } : flags;
  return showReport<DowntimeReport>(command, '/downtime', query, (report) =>
    printDowntime(report, by === 'site'),
  );
}

export function addDowntimeCommand(parent: Command): Command {
  const rows = new Option('--by <rows>', 'a row for each').choices(['device', 'site']);
  return reportCommand(parent, 'downtime', '--by site --csv')
    .description('outages by device and site, by default over the last 30 days')
    .option('--site <name>', 'only this site')
    .option('--device <name>', 'only this device')
    .addOption(rows.default('device'))
    .action(showDowntime);
}

import type { DowntimeReport } from '@netverdict/manager';
import type { Command } from 'commander';
import { printTable } from '../../output.ts';
import { clientOf, printReply, queryOf } from './manager-options.ts';
import { formatSeconds, formatTime, printLines } from './print-incident.ts';
import { type LogPage, readWholeLog } from './read-log.ts';

type Texts = Record<string, string | undefined>;

function printLog({ records }: LogPage): void {
  printTable(
    ['ID', 'TIME', 'EVENT', 'SEVERITY', 'KIND', 'SUMMARY'],
    records.map(({ id, at, event, severity, cause, summary }) => [
      id,
      formatTime(at),
      event,
      severity,
      cause.kind,
      summary,
    ]),
  );
}

function printDowntime({ from, to, devices, sites, incompleteBefore }: DowntimeReport): void {
  const range = `from ${formatTime(from)} to ${formatTime(to)}`;
  printLines([devices.length > 0 ? `Downtime ${range}` : `No downtime was recorded ${range}.`]);
  if (devices.length === 0) return;
  const totals = sites.map((site) => ({ ...site, device: '(sum)' }));
  printTable(
    ['SITE', 'DEVICE', 'OUTAGES', 'DOWN', 'AS THE CAUSE', 'UNKNOWN'],
    [...devices, ...totals].map((row) => {
      const times = [row.downSeconds, row.causeSeconds, row.unknownSeconds].map(formatSeconds);
      return [row.site, row.device, row.outages, ...times];
    }),
  );
  if (incompleteBefore && incompleteBefore > from) {
    printLines([`Outages that ended before ${formatTime(incompleteBefore)} are forgotten.`]);
  }
}

export function registerRecordCommands(incidents: Command): void {
  incidents
    .command('log')
    .description('print the log of verdicts, findings and traps, oldest first')
    .option('--kind <kind>', 'such as link-down or trap:*')
    .option('--site <name>', 'only at this site')
    .option('--device <name>', 'only of this device')
    .action(async (filter: Texts) =>
      printReply(incidents, await readWholeLog(clientOf(incidents), filter), printLog),
    );
  incidents
    .command('downtime')
    .description('print downtime by device and site')
    .option('--from <time>', 'such as 2026-01-01T00:00:00Z (default: 30 days before --to)')
    .option('--to <time>', '(default: now)')
    .option('--site <name>', 'only at this site')
    .option('--device <name>', 'only of this device')
    .action(async (query: Texts) => {
      const report = await clientOf(incidents).get<DowntimeReport>(`/downtime${queryOf(query)}`);
      printReply(incidents, report, printDowntime);
    });
}

import type { Command } from 'commander';
import { clientOf, printReply } from '../../client/manager-options.ts';
import { type LogPage, readWholeLog } from '../../client/read-log.ts';
import { printTable } from '../../output.ts';
import { formatTime } from '../../times.ts';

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

export function registerLogCommand(incidents: Command): void {
  incidents
    .command('log')
    .description('print the log of verdicts, findings and traps, oldest first')
    .option('--kind <kind>', 'such as link-down or trap:*')
    .option('--site <name>', 'only at this site')
    .option('--device <name>', 'only of this device')
    .action(async (filter: Texts) =>
      printReply(incidents, await readWholeLog(clientOf(incidents), filter), printLog),
    );
}

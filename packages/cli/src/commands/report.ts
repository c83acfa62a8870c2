import type { DowntimeReport } from '@netverdict/manager';
import { InputError } from '@netverdict/proto';
import { type Command, Option } from 'commander';
import { clientOf, printReply, queryOf, withManagerOptions } from './incidents/manager-options.ts';
import { addJobCommands } from './report/job-commands.ts';
import { exampleHelp, timeParser, withThresholds } from './report/options.ts';
import { printOutages, printSpecific, printSummary } from './report/print-report.ts';

type Query = Record<string, string | number | undefined>;

const EXAMPLES = `
Examples:
  netverdict report                                    all devices over the last day
  netverdict report summary --from 7d --site hq --csv > week.csv
  netverdict report specific core-1 Gi0/1 --from 7d --mode hour
  netverdict report downtime --from 2026-01-01 --to 2026-02-01
  netverdict report jobs add wan core-1=Gi0/1 edge-2 --end 30d --interval 5m
  netverdict report summary --job wan`;

function reportCommand(report: Command, name: string, example: string): Command {
  return report
    .command(name, { isDefault: name === 'summary' })
    .option('--from <time>', 'a date, a time, or how long ago', timeParser('--from', 'ago'))
    .option('--to <time>', 'likewise (default: now)', timeParser('--to', 'ago'))
    .option('--csv', 'print CSV')
    .addHelpText('after', exampleHelp(`report ${name} ${example}`));
}

async function show<Report>(
  command: Command,
  path: string,
  query: Query,
  print: (report: Report) => void,
): Promise<void> {
  const { csv, json } = command.optsWithGlobals();
  if (csv && json) throw new InputError('choose either --csv or --json');
  const client = clientOf(command);
  const text = queryOf({ ...query, csv: undefined });
  if (csv) {
    const response = await client.request('GET', `/reports/${command.name()}.csv${text}`);
    process.stdout.write(await response.text());
  } else printReply(command, await client.get<Report>(path + text), print);
}

export function register(program: Command): void {
  const report = withManagerOptions(program.command('report'))
    .description('utilization, availability and downtime, and collection jobs')
    .addHelpText('after', EXAMPLES);

  withThresholds(reportCommand(report, 'summary', '--from 7d --utilization-warning 70'))
    .description('each device against thresholds, by default over the last day')
    .option('--site <name>', 'only this site')
    .option('--device <name>', 'only this device')
    .option('--job <id>', "a collection job's targets and period")
    .action((flags: Query, command: Command) =>
      show(command, '/reports/summary', flags, printSummary),
    );

  const modes = ['hour', 'day', 'week', 'month', 'total'];
  reportCommand(report, 'specific', 'core-1 Gi0/1 --from 90d --mode week --item loss')
    .description('all analysis items of one device, by default over the last day')
    .argument('<device>', 'its name')
    .argument('[interface]', "by default the job's, or else the busiest")
    .addOption(new Option('--mode <mode>', 'the periods').choices(modes).default('total'))
    .option('--item <item>', 'only this item, by name or code')
    .option('--time-zone <zone>', "by default the job's, or else the site's")
    .option('--job <id>', "a collection job's data")
    .action((device: string, port: string | undefined, flags: Query, command: Command) =>
      show(command, '/reports/specific', { ...flags, device, interface: port }, printSpecific),
    );

  reportCommand(report, 'downtime', '--by site --csv')
    .description('outages by device and site, by default over the last 30 days')
    .option('--site <name>', 'only this site')
    .option('--device <name>', 'only this device')
    .addOption(
      new Option('--by <rows>', 'a row for each').choices(['device', 'site']).default('device'),
    )
    .action(({ by, ...flags }: Query, command: Command) =>
      show(command, '/downtime', flags.csv ? { ...flags, by } : flags, (reply: DowntimeReport) =>
        printOutages(reply, by === 'site'),
      ),
    );

  addJobCommands(report);
}

import { type Command, Option } from 'commander';
import { withManagerOptions } from '../client/manager-options.ts';
import { addDowntimeCommand } from './report/downtime-command.ts';
import { addJobCommands } from './report/job-commands.ts';
import { withThresholds } from './report/options.ts';
import { printSpecific, printSummary } from './report/print-report.ts';
import { type Query, reportCommand, showReport } from './report/report-command.ts';

const EXAMPLES = `
Examples:
  netverdict report                                    all devices over the last day
  netverdict report summary --from 7d --site hq --csv > week.csv
  netverdict report specific core-1 Gi0/1 --from 7d --mode hour
  netverdict report downtime --from 2026-01-01 --to 2026-02-01
  netverdict report jobs add wan core-1=Gi0/1 edge-2 --end 30d --interval 5m
  netverdict report summary --job wan`;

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
      showReport(command, '/reports/summary', flags, printSummary),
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
    .action((device: string, port: string | undefined, flags: Query, command: Command) => {
      const query = { ...flags, device, interface: port };
      return showReport(command, '/reports/specific', query, printSpecific);
    });

  addDowntimeCommand(report);
  addJobCommands(report);
}

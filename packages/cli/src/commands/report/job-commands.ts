import type { ReportJobListReply, ReportJobReply, ReportTarget } from '@netverdict/manager';
import { InputError, parseDurationMs } from '@netverdict/proto';
import type { Command } from 'commander';
import { clientOf, printReply } from '../../client/manager-options.ts';
import { defaultCommand } from '../../default-command.ts';
import { timeParser } from '../../times.ts';
import { exampleHelp, withThresholds } from './options.ts';
import { printJobs } from './print-report.ts';

interface JobFlags {
  start?: string;
  end?: string;
  interval?: number;
  timeZone?: string;
}

const TARGETS = 'DEVICE or DEVICE=INTERFACE; by default, the interface that has its address';

function parseTarget(text: string): ReportTarget {
  const at = text.lastIndexOf('=');
  return at <= 0 ? { device: text } : { device: text.slice(0, at), interface: text.slice(at + 1) };
}

function parseIntervalSeconds(text: string): number {
  const milliseconds = parseDurationMs(text);
  if (milliseconds === undefined) {
    throw new InputError('--interval: expected a duration such as 30m');
  }
  return milliseconds / 1_000;
}

function withJobOptions(command: Command): Command {
  command
    .option('--start <time>', 'a time, or how long from now', timeParser('--start', 'ahead'))
    .option('--end <time>', 'a time, or how long from now', timeParser('--end', 'ahead'))
    .option('--interval <duration>', 'from 1m to 4h (default: 30m)', parseIntervalSeconds)
    .option('--time-zone <zone>', "for its reports (default: that of each device's site)");
  return withThresholds(command);
}

function bodyOf(targets: string[], flags: JobFlags): object {
  const { start, end, interval: intervalSeconds, timeZone, ...thresholds } = flags;
  const chosen = targets.length > 0 ? targets.map(parseTarget) : undefined;
  return { targets: chosen, start, end, intervalSeconds, timeZone, thresholds };
}

function pathOf(id: string): string {
  return `/report-jobs/${encodeURIComponent(id)}`;
}

async function send(command: Command, method: string, path: string, body: object): Promise<void> {
  const job = await clientOf(command).send<ReportJobReply>(method, path, body);
  printReply(command, job, () => printJobs([job]));
}

export function addJobCommands(report: Command): void {
  const jobs = report
    .command('jobs')
    .description('collection jobs, which keep their data')
    .addHelpText('after', exampleHelp('report jobs add wan core-1=Gi0/1 --end 30d'));
  defaultCommand(jobs, 'list')
    .description('list the jobs')
    .addHelpText('after', exampleHelp('report jobs list --json'))
    .action(async (_flags, command: Command) => {
      const reply = await clientOf(command).get<ReportJobListReply>('/report-jobs');
      printReply(command, reply, () => printJobs(reply.jobs));
    });
  withJobOptions(jobs.command('add'))
    .description('add a job; it starts now unless --start is given')
    .addHelpText('after', exampleHelp('report jobs add wan core-1=Gi0/1 edge-2 --end 30d'))
    .argument('<id>', 'its name')
    .argument('<target...>', TARGETS)
    .action((id: string, targets: string[], flags: JobFlags, command: Command) => {
      if (flags.end === undefined) throw new InputError('say when the job ends, as in --end 10d');
      const body = bodyOf(targets, { start: new Date().toISOString(), ...flags });
      return send(command, 'POST', '/report-jobs', { id, ...body });
    });
  withJobOptions(jobs.command('change'))
    .description('change what is given, and keep what was collected')
    .addHelpText('after', exampleHelp('report jobs change wan --interval 5m'))
    .argument('<id>', 'the job')
    .argument('[target...]', TARGETS)
    .action((id: string, targets: string[], flags: JobFlags, command: Command) =>
      send(command, 'PATCH', pathOf(id), bodyOf(targets, flags)),
    );
  jobs
    .command('remove')
    .description('remove a job and its data')
    .addHelpText('after', exampleHelp('report jobs remove wan'))
    .argument('<id>', 'the job')
    .action(async (id: string, _flags, command: Command) => {
      await clientOf(command).send('DELETE', pathOf(id));
      printReply(command, { removed: id }, () => process.stdout.write('Removed.\n'));
    });
}

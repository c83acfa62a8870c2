import type {
  AlarmFilterStatus,
  AlarmMatcher,
  MaintenanceWindow,
  Silence,
} from '@netverdict/manager';
import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { clientOf, printReply, withManagerOptions } from '../client/manager-options.ts';
import { defaultCommand } from '../default-command.ts';
import { addExamples } from '../examples.ts';
import { printLines, printTable } from '../output.ts';
import { formatTime, timeParser } from '../times.ts';

const EXAMPLES = `
Examples:
  netverdict silences add --device "sw-2*" --for 2h --comment "Firmware upgrade"
  netverdict silences add --site branch --from 2026-01-10T22:00:00+01:00 --for 4h
  netverdict silences add --incident t8f2k1-7 --for 1d
  netverdict silences list
  netverdict silences end 3fa9c01b7e
  netverdict silences filters
  netverdict silences suspend lab-ports
  netverdict silences resume lab-ports`;

type Listing = { silences: Silence[]; maintenance: MaintenanceWindow[] };
type FilterListing = { filters: AlarmFilterStatus[] };

interface AddOptions extends Omit<AlarmMatcher, 'labels'> {
  label?: string[];
  incident?: string;
  from?: string;
  until?: string;
  for?: string;
  comment?: string;
}

function describeMatch({ labels, ...fields }: AlarmMatcher, incident?: string): string {
  const entries = [...Object.entries({ incident, ...fields }), ...Object.entries(labels ?? {})];
  const given = entries.filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => `${name}=${value}`).join(' ') || 'everything';
}

function printListing({ silences, maintenance }: Listing): void {
  if (silences.length === 0) printLines(['No silences.']);
  else {
    printTable(
      ['ID', 'FROM', 'UNTIL', 'MATCHES', 'BY', 'COMMENT'],
      silences.map(({ id, startsAt, endsAt, match, incidentId, by, comment }) => {
        const times = [startsAt, endsAt].map(formatTime);
        return [id, ...times, describeMatch(match, incidentId), by, comment];
      }),
    );
  }
  if (maintenance.length === 0) return;
  printLines(['']);
  printTable(
    ['MAINTENANCE', 'DAYS', 'WEEKS', 'TIME', 'ZONE', 'MATCHES'],
    maintenance.map(({ name, days = ['all'], weeks = ['all'], from, to, timeZone, match }) => {
      const when = [days.join(), weeks.join(), `${from}-${to}`, timeZone ?? "the site's"];
      return [name, ...when, describeMatch(match)];
    }),
  );
}

function printFilters({ filters }: FilterListing): void {
  if (filters.length === 0) {
    printLines(['No filters are configured.']);
    return;
  }
  printTable(
    ['FILTER', 'STATE', 'ACTION', 'MATCHES', 'EXCEPT'],
    filters.map(({ name, suspended, action, match, except }) => {
      const state = suspended ? 'suspended' : 'active';
      return [name, state, action, describeMatch(match), except && describeMatch(except)];
    }),
  );
}

function parseLabel(written: string): [name: string, value: string] {
  const equals = written.indexOf('=');
  if (equals < 1) throw new InputError(`--label: expected NAME=VALUE, not "${written}"`);
  return [written.slice(0, equals), written.slice(equals + 1)];
}

function silenceRequest(options: AddOptions): object {
  const { label, incident, from, until, for: duration, comment, ...fields } = options;
  if ((until === undefined) === (duration === undefined)) {
    throw new InputError('say how long, with either --for 2h or --until TIME');
  }
  const match = { ...fields, labels: label && Object.fromEntries(label.map(parseLabel)) };
  return { match, incidentId: incident, startsAt: from, endsAt: until, duration, comment };
}

function registerFilterCommands(silences: Command): void {
  silences
    .command('filters')
    .description('list the configured alarm filters')
    .action(async () =>
      printReply(silences, await clientOf(silences).get<FilterListing>('/filters'), printFilters),
    );
  const verbs = { suspend: "let a filter's alarms through", resume: 'put a filter back to work' };
  for (const [verb, description] of Object.entries(verbs)) {
    silences
      .command(`${verb} <filter>`)
      .description(description)
      .action(async (name: string) => {
        const path = `/filters/${encodeURIComponent(name)}/${verb}`;
        const filter = await clientOf(silences).send<AlarmFilterStatus>('POST', path);
        printReply(silences, filter, () => printFilters({ filters: [filter] }));
      });
  }
}

export function register(program: Command): void {
  const ahead = (flag: string): ((text: string) => string) => timeParser(flag, 'ahead');
  const silences = withManagerOptions(program.command('silences')).description(
    'keep incidents from notifying for a while',
  );
  defaultCommand(silences, 'list')
    .description('list silences and maintenance windows (the default)')
    .action(async () =>
      printReply(silences, await clientOf(silences).get<Listing>('/silences'), printListing),
    );
  silences
    .command('add')
    .description('add a silence; all that is given must match, and * stands for any text')
    .option('--incident <id>', 'one incident')
    .option('--site <names...>', 'sites')
    .option('--device <names...>', 'devices at fault, or either end of a link')
    .option('--interface <names...>', 'ports')
    .option('--segment <names...>', 'captured segments')
    .option('--kind <kinds...>', 'kinds of fault, such as link-down')
    .option('--severity <severities...>', 'exactly these severities')
    .option('--label <name=value...>', 'labels of the device')
    .option('--from <time>', 'a time, or how long from now (default: now)', ahead('--from'))
    .option('--until <time>', 'when it ends, likewise', ahead('--until'))
    .option('--for <duration>', 'how long it lasts, such as 2h')
    .option('--comment <text>', 'why')
    .action(async (options: AddOptions) => {
      const request = silenceRequest(options);
      const silence = await clientOf(silences).send<Silence>('POST', '/silences', request);
      printReply(silences, silence, () => printListing({ silences: [silence], maintenance: [] }));
    });
  silences
    .command('end <id>')
    .description('end a silence now')
    .action(async (id: string) => {
      const ended = await clientOf(silences).send('DELETE', `/silences/${encodeURIComponent(id)}`);
      printReply(silences, ended, () => printLines([`Ended silence ${id}.`]));
    });
  registerFilterCommands(silences);
  addExamples(silences, EXAMPLES);
}

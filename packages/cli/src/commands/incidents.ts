import { type Incident, SEVERITIES } from '@netverdict/proto';
import { type Command, Option } from 'commander';
import { clientOf, printReply, queryOf, withManagerOptions } from '../client/manager-options.ts';
import { defaultCommand } from '../default-command.ts';
import { addExamples } from '../examples.ts';
import { registerLogCommand } from './incidents/log-command.ts';
import { type IncidentPage, printIncident, printIncidents } from './incidents/print-incident.ts';
import { incidentPath, registerTicketCommands } from './incidents/ticket-commands.ts';
import { addDowntimeCommand } from './report/downtime-command.ts';

const EXAMPLES = `
Examples:
  netverdict incidents
  netverdict incidents list --state all --site hq --search "dist-2"
  netverdict incidents show t8f2k1-7
  netverdict incidents ack t8f2k1-7
  netverdict incidents assign t8f2k1-7 field-team
  netverdict incidents comment t8f2k1-7 "The power light is off"
  netverdict incidents resolve t8f2k1-7 "Replaced the power supply" --verdict right
  netverdict incidents clear t8f2k1-7
  netverdict incidents log --device dist-2`;

export function register(program: Command): void {
  const incidents = withManagerOptions(program.command('incidents')).description(
    'list, explain and work on the incidents of a running manager',
  );
  defaultCommand(incidents, 'list')
    .description('list incidents, worst first (the default)')
    .addOption(new Option('--state <state>').choices(['open', 'cleared', 'all']).default('open'))
    .addOption(new Option('--severity <severity>', 'this or worse').choices(SEVERITIES))
    .option('--site <name>', 'only at this site')
    .option('--device <name>', 'only where it is the cause or affected')
    .option('--kind <kind>', 'such as node-down')
    .option('--owner <name>', 'only those assigned to this owner')
    .option('--search <words>', 'words that must all occur')
    .option('--limit <count>', 'list at most this many')
    .option('--offset <count>', 'skip this many')
    .action(async ({ search, ...filter }: Record<string, string | undefined>) => {
      const path = `/incidents${queryOf({ ...filter, q: search })}`;
      const page = await clientOf(incidents).get<IncidentPage>(path);
      printReply(incidents, page, printIncidents);
    });
  incidents
    .command('show <id>')
    .description('explain one incident: verdict, advice, evidence and timeline')
    .action(async (id: string) => {
      const incident = await clientOf(incidents).get<Incident>(incidentPath(id));
      printReply(incidents, incident, printIncident);
    });
  registerTicketCommands(incidents);
  registerLogCommand(incidents);
  addDowntimeCommand(incidents).summary('the same as "report downtime"');
  addExamples(incidents, EXAMPLES);
}

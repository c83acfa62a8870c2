import { type Incident, SEVERITIES } from '@netverdict/proto';
import { type Command, Option } from 'commander';
import { addExamples } from '../examples.ts';
import { clientOf, printReply, queryOf, withManagerOptions } from './incidents/manager-options.ts';
import { printIncident, printIncidents } from './incidents/print-incident.ts';
import { registerRecordCommands } from './incidents/record-commands.ts';
import { incidentPath, registerTicketCommands } from './incidents/ticket-commands.ts';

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
  netverdict incidents log --device dist-2
  netverdict incidents downtime --site hq --from 2026-01-01T00:00:00Z`;

export function register(program: Command): void {
  const incidents = withManagerOptions(program.command('incidents')).description(
    'list, explain and work on the incidents of a running manager',
  );
  incidents
    .command('list', { isDefault: true })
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
      const page = await clientOf(incidents).get<{ incidents: Incident[]; total: number }>(path);
      printReply(incidents, page, printIncidents);
    });
  incidents
    .command('show <id>')
    .description('explain one incident: verdict, advice, evidence and timeline')
    .action(async (id: string) => {
      printReply(
        incidents,
        await clientOf(incidents).get<Incident>(incidentPath(id)),
        printIncident,
      );
    });
  registerTicketCommands(incidents);
  registerRecordCommands(incidents);
  addExamples(incidents, EXAMPLES);
}

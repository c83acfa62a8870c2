import { parseScenario, type ReplayResult, runScenario } from '@netverdict/manager';
import type { Command } from 'commander';
import { loadConfig } from '../config/index.ts';
import { readText } from '../files/read-text.ts';
import { printJson, printTable } from '../output.ts';

interface Options {
  config?: string;
  events?: boolean;
  json?: boolean;
}

const EXAMPLES = `
A scenario, in JSON or YAML (times in seconds):
  devices: [a, b, c]
  links: [[a, b], [b, c]]
  agents: [{ name: p1, at: a }]
  events:
    - { at: 60.4, device: c, reachable: false }
    - { at: 62, device: b, reachable: false }
  until: 300

Examples:
  netverdict replay outage.yaml
  netverdict replay outage.json --json
  netverdict replay outage.yaml -c netverdict.yaml --events`;

function printResult({ incidents, events }: ReplayResult, startMs: number, all: boolean): void {
  const seconds = (time: string | null): string | null =>
    time === null ? null : `${(Date.parse(time) - startMs) / 1_000}s`;
  if (incidents.length === 0) {
    process.stdout.write('No incidents.\n');
  } else if (all) {
    printTable(
      ['AT', 'EVENT', 'NOTIFIES', 'ID', 'SUMMARY'],
      events.map(({ event, notify, incident: { updatedAt, id, summary } }) => [
        seconds(updatedAt),
        event,
        notify ? 'yes' : 'no',
        id,
        summary,
      ]),
    );
  } else {
    printTable(
      ['OPENED', 'CLEARED', 'SEVERITY', 'KIND', 'SUMMARY'],
      incidents.map(({ openedAt, clearedAt, severity, cause, summary }) => [
        seconds(openedAt),
        seconds(clearedAt),
        severity,
        cause.kind,
        summary,
      ]),
    );
  }
}

export function register(program: Command): void {
  program
    .command('replay')
    .description("run a scenario through the manager's own logic, with no servers")
    .argument('<file>', 'the scenario, as JSON or YAML')
    .option('-c, --config <file>', 'use the rules, settings and intervals of this configuration')
    .option('--events', 'show every change of an incident, not only its last state')
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action((file: string, { config, events = false, json }: Options) => {
      const scenario = parseScenario(readText(file), file);
      const settings = config === undefined ? undefined : loadConfig(config, 'manager').settings;
      const result = runScenario(scenario, { settings });
      if (json) printJson(events ? result.events : result.incidents);
      else printResult(result, scenario.start ? Date.parse(scenario.start) : 0, events);
    });
}

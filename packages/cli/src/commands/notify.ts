import {
  type DeliveryRecord,
  type Receiver,
  sendTestNotification,
  suggestion,
} from '@netverdict/manager';
import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { ApiClient, urlOption } from '../client/api-client.ts';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../config/index.ts';
import { addExamples } from '../examples.ts';
import { printJson, printTable } from '../output.ts';

const EXAMPLES = `
Examples:
  netverdict notify test noc       send a test incident to the receiver "noc", and clear it
  netverdict notify log --status failed`;

function receiverNamed(name: string, receivers: Receiver[], file: string): Receiver {
  const receiver = receivers.find((candidate) => candidate.name === name);
  if (receiver !== undefined) return receiver;
  const known = receivers.map((candidate) => candidate.name);
  throw new InputError(`${file} has no receiver "${name}"${suggestion(name, known)}`);
}

async function test(names: string[], options: { config: string; json?: boolean }): Promise<void> {
  const configured = loadConfig(options.config, 'manager').settings.notify;
  const named = names.map((name) => receiverNamed(name, configured, options.config));
  const receivers = named.length > 0 ? named : configured;
  if (receivers.length === 0) {
    throw new InputError(`${options.config} has no receiver under notify`);
  }
  const results = await Promise.all(
    receivers.map(async (receiver) => ({
      receiver: receiver.name,
      error: await sendTestNotification(receiver).then(
        () => null,
        (error: Error) => error.message,
      ),
    })),
  );
  if (results.some(({ error }) => error !== null)) process.exitCode = 1;
  if (options.json) return printJson(results);
  const rows = results.map(({ receiver, error }) => [
    receiver,
    error ? `failed: ${error}` : 'sent',
  ]);
  printTable(['RECEIVER', 'RESULT'], rows);
}

async function showLog(options: { url: string; json?: boolean }): Promise<void> {
  const { url, json, ...filters } = options;
  const query = new URLSearchParams(filters);
  const reply = await new ApiClient(url).get<{ deliveries: DeliveryRecord[] }>(
    `/deliveries?${query}`,
  );
  if (json) return printJson(reply.deliveries);
  printTable(
    ['QUEUED', 'RECEIVER', 'INCIDENT', 'EVENT', 'STATUS', 'ATTEMPTS', 'ERROR'],
    reply.deliveries.map((row) => [
      row.queuedAt,
      row.receiver,
      row.incidentId,
      row.event,
      row.status,
      row.attempts,
      row.error,
    ]),
  );
}

export function register(program: Command): void {
  const notify = program
    .command('notify')
    .description('try the receivers, and see what was delivered');
  notify
    .command('test')
    .description('open and clear a test incident at the given receivers, or at all')
    .argument('[receiver...]')
    .option('-c, --config <file>', 'configuration', DEFAULT_CONFIG_FILE)
    .option('--json', 'print JSON')
    .action(test);
  notify
    .command('log')
    .description('show the delivery log, newest first')
    .option('--incident <id>', 'only about this incident')
    .option('--status <status>', 'pending, delivered or failed')
    .option('--limit <count>', 'how many to show')
    .addOption(urlOption())
    .option('--json', 'print JSON')
    .action(showLog);
  addExamples(notify, EXAMPLES);
}

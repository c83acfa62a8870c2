import { existsSync } from 'node:fs';
import { InputError } from '@netverdict/proto';
import { type Command, InvalidArgumentError } from 'commander';
import { loadAgentConfig } from '../config/agent-config.ts';
import { DEFAULT_CONFIG_FILE } from '../config/default-file.ts';
import { createLog } from '../log.ts';
import { startAgentRole } from '../roles/agent-role.ts';
import { dataOption, natsOption } from '../roles/options.ts';
import { shutdownSignal } from '../roles/shutdown.ts';
import { addTlsOptions, readTlsMaterial, type TlsOptions } from '../roles/tls.ts';
import { natsLoginOption, withLogin } from './credentials/login.ts';

interface Options extends TlsOptions {
  name?: string;
  config?: string;
  nats: string;
  natsLogin?: string;
  data: string;
  spoolMib?: number;
}

const EXAMPLES = `
Examples:
  netverdict agent --name hq-1 --nats nats://127.0.0.1:4222
  netverdict agent --name hq-1 --nats nats://127.0.0.1:4222 -c credentials.yaml
  netverdict agent --name hq-1 --nats tls://nats.example.com:4222 --nats-login hq-1.login

An agent gets its targets from the managers. SNMP credentials never travel, so it reads the
"credentials" section of its own file.`;

function spoolSize(text: string): number {
  if (!/^[1-9]\d{0,4}$/.test(text)) throw new InvalidArgumentError('Expected 1 to 99999.');
  return Number(text);
}

function onlyAgentOf(names: string[]): string {
  const [name] = names;
  if (name !== undefined && names.length === 1) return name;
  const choices = names.length > 0 ? ` (${names.join(', ')})` : '';
  throw new InputError(`say with --name which of the configured agents this is${choices}`);
}

async function runAgent(options: Options): Promise<void> {
  const file =
    options.config ?? (existsSync(DEFAULT_CONFIG_FILE) ? DEFAULT_CONFIG_FILE : undefined);
  const config = file === undefined ? undefined : loadAgentConfig(file);
  const agent = startAgentRole({
    name: options.name ?? onlyAgentOf(config?.agentNames ?? []),
    credentials: config?.credentials ?? {},
    natsUrl: withLogin(options.nats, options.natsLogin),
    dataDir: options.data,
    spoolBytes: options.spoolMib && options.spoolMib * 1024 * 1024,
    tls: readTlsMaterial(options),
    log: createLog(),
  });
  shutdownSignal().addEventListener('abort', () => agent.stop());
  await agent.finished;
}

export function register(program: Command): void {
  addTlsOptions(program.command('agent'))
    .description('run one probe agent against a given NATS server')
    .option('--name <name>', "its name in the managers' configuration")
    .option('-c, --config <file>', 'file with its SNMP credentials')
    .addOption(natsOption())
    .addOption(natsLoginOption())
    .addOption(dataOption())
    .option(
      '--spool-mib <size>',
      'disk kept for observations while cut off (default: 256)',
      spoolSize,
    )
    .addHelpText('after', EXAMPLES)
    .action(runAgent);
}

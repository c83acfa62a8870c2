import type { ListenAddress } from '@netverdict/proto';
import type { Command } from 'commander';
import { type Config, DEFAULT_CONFIG_FILE, loadConfig } from '../config/index.ts';
import { createLog } from '../log.ts';
import { listenOption, natsOption, redisOption } from '../roles/options.ts';
import { runRoles } from '../roles/run-roles.ts';
import { shutdownSignal } from '../roles/shutdown.ts';
import { addTlsOptions, readTlsMaterial, type TlsOptions } from '../roles/tls.ts';
import { natsLoginOption, withLogin } from './credentials/login.ts';

interface Options extends TlsOptions {
  config: string;
  nats: string;
  natsLogin?: string;
  redis: string;
  listen: ListenAddress;
}

const EXAMPLES = `
Example:
  netverdict manager -c netverdict.yaml --nats nats://127.0.0.1:4222 --redis redis://127.0.0.1:6379

Give URLs that hold a password in the environment, where the process list does not show them.`;

async function runManager(options: Options): Promise<void> {
  const reload = (): Config => loadConfig(options.config, 'manager');
  await runRoles({
    config: reload(),
    reload,
    natsUrl: withLogin(options.nats, options.natsLogin),
    redisUrl: options.redis,
    listen: options.listen,
    tls: readTlsMaterial(options),
    log: createLog(),
    signal: shutdownSignal(),
    onReady: (url): void => void process.stdout.write(`Dashboard: ${url}\n`),
  });
}

export function register(program: Command): void {
  addTlsOptions(program.command('manager'))
    .description('run one manager against given NATS and Redis servers')
    .option('-c, --config <file>', 'configuration', DEFAULT_CONFIG_FILE)
    .addOption(natsOption())
    .addOption(natsLoginOption())
    .addOption(redisOption())
    .addOption(listenOption())
    .addHelpText('after', EXAMPLES)
    .action(runManager);
}

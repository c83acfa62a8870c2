import type { ListenAddress } from '@netverdict/proto';
import type { Command } from 'commander';
import { type Config, DEFAULT_CONFIG_FILE, resolveUpConfig } from '../config/index.ts';
import { createLog } from '../log.ts';
import { dataOption, listenOption } from '../roles/options.ts';
import { runRoles } from '../roles/run-roles.ts';
import { shutdownSignal } from '../roles/shutdown.ts';
import { withServers } from '../servers/with-servers.ts';

interface Options {
  config?: string;
  data: string;
  listen: ListenAddress;
}

const EXAMPLES = `
Examples:
  netverdict up                         watch ./${DEFAULT_CONFIG_FILE}, or else only loopback
  netverdict up 192.0.2.1 192.0.2.50    ping these addresses
  netverdict up -c campus.yaml --data /var/lib/netverdict --listen 127.0.0.1:8080`;

const HOW_TO_ADD_DEVICES = `No devices are configured, so only 127.0.0.1 is watched.
To watch your network, add devices in the dashboard, name addresses
("netverdict up 192.0.2.1") or write ${DEFAULT_CONFIG_FILE}:

  devices:
    - { name: core-1, address: 192.0.2.1, snmp: campus }
    - { name: printer, address: 192.0.2.50 }
  credentials:
    campus: { version: 2c, community: "\${CAMPUS_COMMUNITY}" }

To see verdicts on a lab network first, run "netverdict demo" as root.
`;

async function runUp(addresses: string[], options: Options): Promise<void> {
  const { config, reload } = resolveUpConfig({ file: options.config, addresses });
  const { data: dataDir, listen } = options;
  const log = createLog();

  function onReady(url: string, { settings, isPlaceholder }: Config): void {
    const count = settings.inventory.devices.length;
    const watching = `Watching ${count} ${count === 1 ? 'device' : 'devices'}.`;
    process.stdout.write(`${isPlaceholder ? HOW_TO_ADD_DEVICES : watching}\nDashboard: ${url}\n`);
  }

  await withServers({ dataDir, log, signal: shutdownSignal() }, ({ nats, redis, signal }) => {
    const urls = { natsUrl: nats.url, redisUrl: redis.url };
    return runRoles({ config, reload, dataDir, listen, log, signal, onReady, ...urls });
  });
}

export function register(program: Command): void {
  program
    .command('up')
    .description('run everything on this machine: servers, a manager, the agents, the dashboard')
    .argument('[address...]', 'addresses or host names to ping, besides those in --config')
    .option('-c, --config <file>', 'configuration')
    .addOption(dataOption())
    .addOption(listenOption())
    .addHelpText('after', EXAMPLES)
    .action(runUp);
}

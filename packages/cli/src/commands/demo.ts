import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Lab, productConfig, startLab } from '@netverdict/lab';
import type { ListenAddress } from '@netverdict/proto';
import type { Command } from 'commander';
import { stringify } from 'yaml';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../config/index.ts';
import { createLog } from '../log.ts';
import { listenOption } from '../roles/options.ts';
import { runRoles } from '../roles/run-roles.ts';
import { shutdownSignal } from '../roles/shutdown.ts';
import { requireProgram } from '../servers/find-program.ts';
import { withServers } from '../servers/with-servers.ts';
import { CAPTURE_PORT, DIAGRAM, NETWORK } from './demo/network.ts';
import { startProbe } from './demo/probe.ts';
import { demoRoutes } from './demo/routes.ts';
import { runTerminal } from './demo/terminal.ts';

const PACKAGES_BY_PROGRAM = { tc: 'iproute2', snmpd: 'snmpd', snmpget: 'snmp', lldpd: 'lldpd' };

const EXAMPLES = `
Example:
  sudo netverdict demo

The lab is made of network namespaces with real snmpd and lldpd. It has no link to any other
network, and nothing of it is left afterwards. Faults that send traffic end after two minutes.`;

interface Demo {
  lab: Lab;
  dataDir: string;
  listen: ListenAddress;
  signal: AbortSignal;
}

function checkMachine(): void {
  if (process.getuid?.() !== 0) {
    throw new Error('the demo builds network namespaces, which needs root. Run it with sudo.');
  }
  for (const [program, name] of Object.entries(PACKAGES_BY_PROGRAM)) requireProgram(program, name);
}

function watchLab({ lab, dataDir, listen, signal: interrupted }: Demo): Promise<void> {
  const log = createLog();
  const configFile = join(dataDir, DEFAULT_CONFIG_FILE);
  writeFileSync(configFile, stringify(productConfig(lab, { capture: CAPTURE_PORT })));

  return withServers({ dataDir, log, signal: interrupted }, async ({ nats, redis, signal }) => {
    const probe = await startProbe({ lab, nats, configFile, dataDir });
    signal.addEventListener('abort', () => probe.stop());
    function onReady(url: string): void {
      process.stdout.write(`\n${DIAGRAM}\n\nDashboard: ${url}\n`);
      runTerminal(lab, signal).catch((error) => log.warn(`cannot read input: ${error.message}`));
    }
    try {
      await runRoles({
        config: loadConfig(configFile, 'manager'),
        natsUrl: nats.url,
        redisUrl: redis.url,
        extraRoutes: [demoRoutes(lab)],
        listen,
        log,
        signal,
        onReady,
      });
    } finally {
      await probe.stop();
    }
  });
}

async function runDemo({ listen }: { listen: ListenAddress }): Promise<void> {
  checkMachine();
  const signal = shutdownSignal();
  process.stderr.write('Building the lab\n');
  const lab = await startLab(NETWORK);
  const dataDir = mkdtempSync(join(tmpdir(), 'netverdict-demo-'));
  try {
    await watchLab({ lab, dataDir, listen, signal });
  } finally {
    await lab.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('watch a lab network of its own, with faults to switch on (needs root)')
    .addOption(listenOption())
    .addHelpText('after', EXAMPLES)
    .action(runDemo);
}

import { type AgentSpec, toToken } from '@netverdict/proto';
import type { Command } from 'commander';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../config/index.ts';
import { fileNameFor } from '../files/file-name.ts';
import { printJson, printTable } from '../output.ts';
import { centreConfig, leafConfig, type SiteLogins } from './credentials/accounts.ts';
import { type FileChange, SecretFolder } from './credentials/secret-folder.ts';

interface Options {
  config: string;
  out: string;
  json?: boolean;
}

const EXAMPLES = `
Example:
  netverdict credentials -c netverdict.yaml --out credentials

It writes:
  accounts.conf        for the NATS servers of the centre to include
  leaves/SITE.conf     for that site's leaf node, if it has one, to include
  agents/NAME.login    for "netverdict agent --nats-login"
  manager.login        for "netverdict manager --nats-login"
  subscriber.login     for programs that follow incidents and observations

Run it again after a change of agents, and reload the servers (twice, for a new site). Existing
passwords are kept; to replace one, delete its file first.`;

function siteLogins(folder: SecretFolder, site: string, agents: AgentSpec[]): SiteLogins {
  return {
    site,
    agents: agents.map(({ name }) => ({
      name,
      ...folder.login(`agents/${fileNameFor(name)}.login`, `agent-${toToken(name)}`),
    })),
    leaf: folder.leafKey(`leaves/${fileNameFor(site)}.seed`),
  };
}

function writeCredentials(agents: AgentSpec[], out: string): FileChange[] {
  const folder = new SecretFolder(out);
  const sites = [...new Set(agents.map(({ site }) => site))].map((site) => {
    const own = agents.filter((agent) => agent.site === site);
    return siteLogins(folder, site, own);
  });
  const manager = folder.login('manager.login', 'manager');
  const subscriber = folder.login('subscriber.login', 'subscriber');
  folder.put('accounts.conf', centreConfig({ manager, subscriber, sites }));
  for (const site of sites) folder.put(`leaves/${fileNameFor(site.site)}.conf`, leafConfig(site));
  return folder.save(['agents', 'leaves']);
}

function generate(options: Options): void {
  const { agents } = loadConfig(options.config, 'manager').settings.inventory;
  const files = writeCredentials(agents, options.out);
  if (options.json) printJson({ files });
  else printChanges(files);
}

function printChanges(files: FileChange[]): void {
  printTable(
    ['FILE', 'CHANGE'],
    files.map(({ file, change }) => [file, change]),
  );
  if (files.some(({ change }) => change === 'unused')) {
    process.stdout.write('\nUnused logins are refused once the servers reload. Delete them.\n');
  }
}

export function register(program: Command): void {
  program
    .command('credentials')
    .description('write NATS logins, and the permissions that keep sites apart')
    .option('-c, --config <file>', "the managers' configuration", DEFAULT_CONFIG_FILE)
    .option('--out <dir>', 'folder to write to', 'credentials')
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(generate);
}

import type { Command } from 'commander';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../config/index.ts';
import { printJson } from '../output.ts';

interface Options {
  config: string;
  json?: boolean;
  inventory?: boolean;
}

const EXAMPLES = `
Examples:
  netverdict check
  netverdict check -c campus.yaml
  netverdict check devices.csv --inventory`;

function check(argument: string | undefined, options: Options): void {
  const file = argument ?? options.config;
  const { inventory, notify } = loadConfig(file).settings;
  const counts = {
    agents: inventory.agents.length,
    devices: inventory.devices.length,
    receivers: notify.length,
  };
  const summary = Object.entries(counts).map(([name, count]) => `${name}: ${count}`);
  if (options.inventory) printJson(inventory);
  else if (options.json) printJson({ file, valid: true, ...counts });
  else process.stdout.write(`${file} is valid (${summary.join(', ')})\n`);
}

export function register(program: Command): void {
  program
    .command('check')
    .description('check a configuration and its rule files without starting anything')
    .argument('[file]', 'the same as --config')
    .option('-c, --config <file>', 'configuration', DEFAULT_CONFIG_FILE)
    .option('--json', 'print JSON')
    .option('--inventory', 'print the agents and devices as they were read, as JSON')
    .addHelpText('after', EXAMPLES)
    .action(check);
}

import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { DEFAULT_CONFIG_FILE } from '../config/index.ts';
import { configJsonSchema } from '../config/schema.ts';
import { fileError } from '../files/file-error.ts';

const SCHEMA_FILE = 'netverdict.schema.json';

/** Lines that start with `#` and no space are settings, ready to be uncommented. */
const STARTER = `# yaml-language-server: $schema=${SCHEMA_FILE}
# Check this file with "netverdict check", and run it with "netverdict up".

# What to watch. Links and dependencies are discovered, so a name and an address are enough.
devices:
  - { name: this-machine, address: 127.0.0.1 }
#  - { name: core-1, address: 192.0.2.1, snmp: campus }
#  - { name: printer, address: 192.0.2.50 }

# SNMP credentials by name. \${NAME} is an environment variable, \${file:PATH} a file's content.
#credentials:
#  campus: { version: 2c, community: "\${CAMPUS_COMMUNITY}" }

# Who watches. Capturing a segment lets verdicts name the host and service behind a flood.
#agents:
#  - name: hq-1
#    site: hq
#    capture: [{ interface: eth1, segment: users }]

# These are the defaults. All waiting times follow them.
#intervals: { ping: 5s, snmp: 60s, flows: 5s }

# Who is told. Try it with "netverdict notify test".
#notify:
#  - { name: noc, type: webhook, url: "http://127.0.0.1:9000/hook" }
`;

const EXAMPLES = `
Examples:
  netverdict init
  netverdict init /etc/netverdict/netverdict.yaml
  netverdict init --schema > ${SCHEMA_FILE}      renew the schema after an upgrade`;

function init(file: string, options: { schema?: boolean }): void {
  const schema = `${JSON.stringify(configJsonSchema(), null, 2)}\n`;
  if (options.schema) {
    process.stdout.write(schema);
    return;
  }
  if (existsSync(file)) throw new InputError(`${file} exists already, and is left as it is`);
  const schemaFile = join(dirname(file), SCHEMA_FILE);
  try {
    writeFileSync(file, STARTER, { flag: 'wx' });
    writeFileSync(schemaFile, schema);
  } catch (error) {
    throw fileError((error as NodeJS.ErrnoException).path ?? file, error);
  }
  process.stdout.write(`Wrote ${file}, and ${schemaFile} for completion in editors.\n`);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a commented configuration to start from')
    .argument('[file]', 'a file that does not exist yet', DEFAULT_CONFIG_FILE)
    .option('--schema', 'only print the JSON Schema of the configuration')
    .addHelpText('after', EXAMPLES)
    .action(init);
}

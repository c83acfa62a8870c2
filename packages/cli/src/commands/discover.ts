import { accessSync, constants, lstatSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  DEFAULT_DISCOVERY_PER_SECOND,
  type Discovery,
  discoverRange,
  MAX_DISCOVERY_PER_SECOND,
} from '@netverdict/agent';
import { InputError, nameSchema } from '@netverdict/proto';
import type { Command } from 'commander';
import { printable, printJson } from '../output.ts';
import { timeoutOption, wholeNumber } from './probing/arguments.ts';
import { gatherCredentials } from './probing/given-credentials.ts';
import { type InventoryPlan, inventoryText } from './probing/inventory-text.ts';
import { ProgressBar } from './probing/progress-bar.ts';

interface DiscoverFlags {
  community?: string[];
  credentials?: string;
  output?: string;
  site?: string;
  rate: number;
  timeout: number;
  snmpPort?: number;
  includeSilent?: boolean;
  json?: boolean;
}

function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

function siteName(text: string): string {
  const { data, error } = nameSchema.safeParse(text);
  if (data === undefined) throw new InputError(`--site: ${error.issues[0]?.message}`);
  return data;
}

/** Before the sweep, which can take minutes. */
function checkOutput(file: string): void {
  try {
    accessSync(dirname(file), constants.W_OK);
    if (!statSync(dirname(file)).isDirectory()) throw new Error('not a folder');
  } catch {
    throw new InputError(`cannot write ${file}: ${dirname(file)} is not a writable folder`);
  }
  if (lstatSync(file, { throwIfNoEntry: false }) !== undefined) {
    throw new InputError(`${file} exists and is left as it is; name a new file`);
  }
}

function writeNewFile(file: string, text: string): void {
  try {
    writeFileSync(file, text, { flag: 'wx' });
  } catch (cause) {
    process.stderr.write(text);
    throw new Error(`cannot write the inventory above: ${(cause as Error).message}`, { cause });
  }
}

function summarize({ sweptCount, devices, problems }: Discovery, triedSnmp: boolean): void {
  const withSnmp = devices.filter(({ credential }) => credential !== undefined).length;
  const snmp = triedSnmp ? `${withSnmp} with SNMP` : 'SNMP not tried (see --community)';
  note(`Addresses swept: ${sweptCount}. Devices found: ${devices.length}, ${snmp}.`);
  problems.forEach(note);
}

function explainNextStep(plan: InventoryPlan, file: string | undefined): void {
  for (const { name, meaning } of plan.credentials.flatMap(([, { variables }]) => variables)) {
    note(`Secrets are not written. Set ${name} to ${meaning}.`);
  }
  if (file !== undefined) note(`Wrote ${file}. Start with: netverdict up -c ${file}`);
}

async function discover(ranges: string[], flags: DiscoverFlags): Promise<void> {
  const { output, site, snmpPort, includeSilent } = flags;
  if (output !== undefined) checkOutput(output);
  const { credentials, writable } = gatherCredentials(flags.credentials, flags.community ?? []);
  if (includeSilent && writable.size === 0) {
    throw new InputError('--include-silent needs --community or --credentials');
  }
  const bar = new ProgressBar();
  const discovery = await discoverRange({
    ranges,
    credentials,
    snmpPort,
    includeSilent,
    perSecond: flags.rate,
    timeoutMs: flags.timeout,
    onProgress: ({ phase, share }): void => bar.show(phase, share),
  }).finally(() => bar.clear());
  summarize(discovery, writable.size > 0);

  const { devices } = discovery;
  if (flags.json) {
    printJson(
      devices.map((device) => ({
        ...device,
        credential: device.credential ?? null,
        description: device.description ?? null,
      })),
    );
  }
  if (devices.length === 0) {
    if (!flags.json || output !== undefined) throw new Error('no device answered; nothing written');
    return;
  }
  const used = [...writable].filter(([name]) => devices.some((one) => one.credential === name));
  const plan = { site, snmpPort, devices, credentials: used };
  if (output !== undefined) writeNewFile(output, inventoryText(plan));
  else if (flags.json) return;
  else process.stdout.write(inventoryText(plan));
  explainNextStep(plan, output);
}

export function register(program: Command): void {
  program
    .command('discover')
    .description('sweep address ranges and write what answers as a configuration')
    .argument('<cidr...>', 'ranges or single addresses, at most 65,536 addresses in all')
    .option(
      '--community <community>',
      'an SNMP v2c community to try; repeatable',
      (community: string, earlier: string[] = []) => [...earlier, community],
    )
    .option('--credentials <file>', 'try each entry under "credentials:" in a configuration file')
    .option('-o, --output <file>', 'a new file for the configuration, not standard output')
    .option('--site <name>', 'the site of the devices', siteName)
    .option(
      '--rate <per-second>',
      'echoes, and then SNMP attempts, a second',
      wholeNumber('--rate', MAX_DISCOVERY_PER_SECOND),
      DEFAULT_DISCOVERY_PER_SECOND,
    )
    .addOption(timeoutOption('how long to wait for an answer', '1s'))
    .option('--snmp-port <port>', 'where SNMP is not on 161', wholeNumber('--snmp-port', 65_535))
    .option('--include-silent', 'try SNMP also where ping gets no answer')
    .option('--json', 'print [{name, addresses, answersPing, credential, description}]')
    .addHelpText(
      'after',
      `
Examples:
  netverdict discover 192.0.2.0/24 --community "$SNMP_COMMUNITY" -o netverdict.yaml
  netverdict discover 192.0.2.0/24 198.51.100.0/26 --credentials netverdict.yaml --site branch`,
    )
    .action(discover);
}

import { type Command, Option } from 'commander';
import { printable, printJson } from '../output.ts';
import { dataOption, listenOption, natsOption, redisOption } from '../roles/options.ts';
import { addTlsOptions } from '../roles/tls.ts';
import { natsLoginOption } from './credentials/login.ts';
import { type DoctorOptions, examine } from './doctor/examine.ts';
import type { Finding } from './doctor/finding.ts';

const STATE_WIDTH = 9;
const CHECK_WIDTH = 19;

const EXAMPLES = `
Examples:
  netverdict doctor                                      is this machine ready for "up"?
  netverdict doctor core-1                               and does this configured device answer?
  netverdict doctor 192.0.2.1 --community public
  netverdict doctor --nats nats://127.0.0.1:4222 --name hq-1                     for "agent"
  netverdict doctor --nats nats://127.0.0.1:4222 --redis redis://127.0.0.1:6379  for "manager"

Run it as the user who will run Netverdict. Exits with 1 when it finds a problem.`;

function printFinding({ check, state, detail, mend }: Finding): void {
  const lines = [...detail.split('\n'), ...(mend === undefined ? [] : [`To mend: ${mend}`])];
  const text = lines.map(printable).join(`\n${' '.repeat(STATE_WIDTH + CHECK_WIDTH)}`);
  const label = state === 'problem' ? 'PROBLEM' : state;
  process.stdout.write(`${label.padEnd(STATE_WIDTH)}${check.padEnd(CHECK_WIDTH)}${text}\n`);
}

async function runDoctor(
  device: string | undefined,
  options: DoctorOptions & { json?: boolean },
): Promise<void> {
  const findings: Finding[] = [];
  for await (const finding of examine(device, options)) {
    findings.push(finding);
    if (!options.json) printFinding(finding);
  }
  if (options.json) printJson(findings);
  if (findings.some(({ state }) => state === 'problem')) process.exitCode = 1;
}

export function register(program: Command): void {
  const command = program
    .command('doctor')
    .description('check servers, privileges, ports, clock and a device, and say how to mend each')
    .argument('[device]', 'a configured device, or HOST[:PORT]')
    .option('-c, --config <file>', 'configuration')
    .addOption(dataOption())
    .addOption(listenOption())
    .addOption(natsOption().makeOptionMandatory(false))
    .addOption(natsLoginOption())
    .addOption(redisOption().makeOptionMandatory(false))
    .option('--name <name>', 'the agent that runs on this machine')
    .option('--credential <name>', 'the configured credential to ask the device with')
    .addOption(
      new Option('--community <text>', 'or a version 2c community').conflicts('credential'),
    )
    .option('--json', 'print JSON');
  addTlsOptions(command).addHelpText('after', EXAMPLES).action(runDoctor);
}

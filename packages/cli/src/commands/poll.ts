import { inspectDevice } from '@netverdict/agent';
import { type Command, Option } from 'commander';
import { printable, printJson, printTable } from '../output.ts';
import { type PollOptions, parseCredential, parsePatience, parseTarget } from './poll/arguments.ts';
import { type PollReport, reportOf } from './poll/report.ts';

const EXAMPLES = `
Examples:
  netverdict poll 192.0.2.1 --community public
  netverdict poll [2001:db8::1]:1161 --community public --json
  SNMP_AUTH_PASSWORD=... SNMP_PRIVACY_PASSWORD=... netverdict poll core-1 --user monitor

Other users of this machine can see a command line, so prefer the variables for secrets.`;

function formatSpeed(speedBps: number | null): string | null {
  if (speedBps === null) return null;
  if (speedBps >= 1e9) return `${speedBps / 1e9} Gb/s`;
  return speedBps >= 1e6 ? `${speedBps / 1e6} Mb/s` : `${speedBps / 1e3} kb/s`;
}

function printReport(report: PollReport): void {
  const say = (line: string): boolean => process.stdout.write(`${printable(line)}\n`);
  say([report.sysName, report.sysDescr].filter(Boolean).join(': '));
  say('');
  printTable(
    ['INDEX', 'INTERFACE', 'STATUS', 'SPEED', 'IN OCTETS', 'OUT OCTETS', 'IN ERRORS', 'ALIAS'],
    report.interfaces.map((port) => [
      port.index,
      port.uniqueName,
      port.adminStatus === 'down' ? 'disabled' : port.operStatus,
      formatSpeed(port.speedBps),
      port.inOctets,
      port.outOctets,
      port.inErrors,
      port.alias,
    ]),
  );
  if (report.neighbors.length > 0) {
    say('');
    printTable(
      ['INTERFACE', 'NEIGHBOUR', 'ITS PORT', 'BY'],
      report.neighbors.map((one) => [
        one.interface,
        one.sysName ?? one.chassisId,
        one.portId,
        one.protocol,
      ]),
    );
  }
  const { addresses, arp, forwarding } = report;
  say('');
  say(
    `${addresses.length} addresses, ${arp.length} ARP and ${forwarding.length} forwarding entries`,
  );
  for (const quirk of report.quirks) say(`The agent has a fault: ${quirk}`);
}

async function poll(host: string, options: PollOptions): Promise<void> {
  const request = [parseTarget(host), parseCredential(options), parsePatience(options)] as const;
  const inspection = await inspectDevice(...request).catch((error: Error) => {
    const hint = error.message === 'no reply' ? ' (a wrong community also gets none)' : '';
    throw new Error(`${host}: ${error.message}${hint}`, { cause: error });
  });
  const report = reportOf(inspection);
  if (options.json) printJson(report);
  else printReport(report);
  if (report.incomplete.length > 0) {
    const cause = inspection.problem ?? 'cut off';
    process.stderr.write(`warning: incomplete: ${report.incomplete.join(', ')} (${cause})\n`);
  }
}

export function register(program: Command): void {
  const secret = (flags: string, description: string, variable: string): Option =>
    new Option(flags, description).env(variable);
  program
    .command('poll')
    .description("read one device's interfaces, neighbours and forwarding table over SNMP")
    .argument('<host[:port]>', 'an address or a host name; the port is 161 by default')
    .addOption(secret('--community <text>', 'community, for versions 1 and 2c', 'SNMP_COMMUNITY'))
    .option('--snmp-version <version>', '1, 2c or 3 (default: 2c, or 3 with --user)')
    .option('--user <name>', 'version 3 user')
    .option('--auth <protocol>', 'md5, sha, sha224, sha256, sha384 or sha512', 'sha256')
    .addOption(secret('--auth-password <text>', 'turns authentication on', 'SNMP_AUTH_PASSWORD'))
    .option('--privacy <protocol>', 'aes, aes256 or aes256-cisco', 'aes')
    .addOption(secret('--privacy-password <text>', 'turns encryption on', 'SNMP_PRIVACY_PASSWORD'))
    .option('--context <name>', 'version 3 context')
    .option('--timeout <duration>', 'wait for one reply', '2s')
    .option('--retries <count>', 'further tries of an unanswered request', '2')
    .option('--json', 'print every counter and table as JSON')
    .addHelpText('after', EXAMPLES)
    .action(poll);
}

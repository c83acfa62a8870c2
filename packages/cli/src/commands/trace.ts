import {
  DEFAULT_MAX_HOPS,
  findBottleneck,
  type PathSurvey,
  type SurveyedHop,
  surveyPath,
} from '@netverdict/agent';
import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { ApiClient, urlOption } from '../client/api-client.ts';
import { printable, printJson, printTable } from '../output.ts';
import { checkAddress, timeoutOption, wholeNumber } from './probing/arguments.ts';
import { type AddressMatch, askManager, describePort, type HopPort } from './probing/hop-ports.ts';

const MAX_PROBES = 16;
const MAX_INTERFACE_NAME_BYTES = 255;

interface TraceFlags {
  maxHops: number;
  timeout: number;
  linkState: boolean;
  probe?: string[];
  url: string;
  site?: string;
  json?: boolean;
}

type Hop = SurveyedHop & HopPort;

function addProbe(selector: string, earlier: string[] = []): string[] {
  if (selector === '' || Buffer.byteLength(selector) > MAX_INTERFACE_NAME_BYTES) {
    throw new InputError('--probe takes the name, index or address of an interface');
  }
  if (earlier.length === MAX_PROBES) throw new InputError(`at most ${MAX_PROBES} of --probe`);
  return [...earlier, selector];
}

function rounded(value: number | null | undefined, digits: number): number | null {
  return typeof value === 'number' ? Number(value.toFixed(digits)) : null;
}

function formatSpeed(bps: number): string {
  return bps >= 1e9 ? `${rounded(bps / 1e9, 1)} Gb/s` : `${rounded(bps / 1e6, 3)} Mb/s`;
}

function printAsJson(address: string, survey: PathSurvey, hops: Hop[]): void {
  printJson({
    address,
    ip: survey.ip,
    reached: survey.reached,
    error: survey.error ?? null,
    hops: hops.map((hop) => ({
      ttl: hop.ttl,
      address: hop.address,
      rttMs: rounded(hop.rttMs, 3),
      device: hop.device ?? null,
      port: hop.port ?? null,
      speedBps: hop.speedBps ?? null,
      loadPercent: rounded(hop.loadPercent, 2),
      mtu: hop.mtu ?? null,
      sources: hop.sources,
      interfaces: hop.interfaces,
    })),
    bottleneckTtl: findBottleneck(hops)?.ttl ?? null,
    probes: survey.probes,
  });
}

function describeProbe(probe: PathSurvey['probes'][number]): string {
  if ('error' in probe) return `${probe.interface}: ${probe.error}`;
  const facts = [probe.active ? 'up' : 'down', probe.ipv4 && 'IPv4', probe.ipv6 && 'IPv6'];
  return `${probe.interface}: ${facts.filter(Boolean).join(', ')}`;
}

function printAsText(survey: PathSurvey, hops: Hop[]): void {
  const rows = hops.map((hop) => [
    hop.ttl,
    hop.address ?? '*',
    rounded(hop.rttMs, 3),
    hop.device,
    hop.port,
    hop.speedBps === undefined ? null : formatSpeed(hop.speedBps),
    hop.loadPercent === undefined ? null : `${hop.loadPercent.toFixed(1)}%`,
    hop.sources.join(', '),
  ]);
  const header = ['HOP', 'ADDRESS', 'RTT (ms)', 'DEVICE', 'PORT', 'SPEED', 'LOAD', 'SOURCE'];
  if (rows.length > 0) printTable(header, rows);
  const notes = survey.probes.map(describeProbe);
  const tightest = findBottleneck(hops);
  if (tightest !== undefined && hops.length > 1) {
    notes.push(`Of the ports with known load, hop ${tightest.ttl} has the least spare capacity.`);
  }
  if (!survey.reached) {
    const silence = hops.length === 0 ? 'no answer at all' : `no answer past hop ${hops.length}`;
    notes.push(`${survey.ip} was not reached: ${survey.error ?? silence}.`);
  }
  for (const note of notes) process.stdout.write(`${printable(note)}\n`);
}

async function trace(address: string, flags: TraceFlags, command: Command): Promise<void> {
  checkAddress(address);
  const api = new ApiClient(flags.url);
  const survey = await surveyPath(address, {
    maxHops: flags.maxHops,
    timeoutMs: flags.timeout,
    askLinkState: flags.linkState,
    probes: flags.probe ?? [],
  });
  if (survey.linkStateProblem !== undefined) {
    process.stderr.write(`Link state was not asked for: ${survey.linkStateProblem}\n`);
  }
  const known = await askManager(api, survey.hops, flags.site).catch((error: Error) => {
    // A trace is useful without a manager, so only one that was named is missed aloud.
    if (command.getOptionValueSource('url') !== 'default') {
      process.stderr.write(`No ports from the manager: ${printable(error.message)}\n`);
    }
    return new Map<string, AddressMatch>();
  });
  const hops = survey.hops.map((hop) => ({
    ...hop,
    ...describePort(hop, known.get(hop.address ?? '')),
  }));
  if (flags.json) printAsJson(address, survey, hops);
  else printAsText(survey, hops);
}

export function register(program: Command): void {
  program
    .command('trace')
    .description('show each hop to an address, with the port, speed and load known for it')
    .argument('<address>', 'an IPv4 or IPv6 address, or a host name')
    .option('--max-hops <n>', 'the highest TTL', wholeNumber('--max-hops', 255), DEFAULT_MAX_HOPS)
    .addOption(timeoutOption('how long to wait for a hop', '1s'))
    .option(
      '--probe <interface>',
      'ask the destination about an interface, by name, index or address (RFC 8335); repeatable',
      addProbe,
    )
    .option('--no-link-state', 'do not ask agents along the path for their ports')
    .addOption(urlOption())
    .option('--site <name>', 'the site meant, where the manager knows an address at several')
    .option('--json', 'print {address, ip, reached, error, hops, bottleneckTtl, probes}')
    .addHelpText(
      'after',
      `
Examples:
  netverdict trace 192.0.2.50
  netverdict trace 192.0.2.1 --probe eth1 --probe 7 --json`,
    )
    .action(trace);
}

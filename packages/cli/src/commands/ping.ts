import { pingAddresses } from '@netverdict/agent';
import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { printJson, printTable } from '../output.ts';
import { checkAddress, timeoutOption, wholeNumber } from './probing/arguments.ts';

const MAX_ECHOES = 10_000_000;

interface PingFlags {
  count: number;
  rate: number;
  timeout: number;
  json?: boolean;
}

async function ping(addresses: string[], flags: PingFlags): Promise<void> {
  addresses.forEach(checkAddress);
  if (addresses.length * flags.count > MAX_ECHOES) {
    throw new InputError(`one run sends at most ${MAX_ECHOES} echoes; lower --count`);
  }
  const request = { count: flags.count, perSecond: flags.rate, timeoutMs: flags.timeout };
  const results = await pingAddresses(addresses, request);
  if (flags.json) {
    printJson(
      results.map(({ address, sent, received, rttMs }) => ({ address, sent, received, rttMs })),
    );
    for (const { address, error } of results) {
      if (error !== undefined) process.stderr.write(`${address}: ${error}\n`);
    }
    return;
  }
  printTable(
    ['ADDRESS', 'SENT', 'RECEIVED', 'LOSS', 'RTT (ms)', 'NOTE'],
    results.map(({ address, sent, received, rttMs, error }) => {
      const loss = sent === 0 ? null : `${Math.round((100 * (sent - received)) / sent)}%`;
      return [address, sent, received, loss, rttMs, error ?? ''];
    }),
  );
}

export function register(program: Command): void {
  program
    .command('ping')
    .description('ping addresses and show loss and the median round trip')
    .argument('<address...>', 'IPv4 or IPv6 addresses, or host names')
    .option('--count <n>', 'echoes to each address', wholeNumber('--count', 1_000_000), 3)
    .option('--rate <per-second>', 'echoes a second, in all', wholeNumber('--rate', 1_000_000), 200)
    .addOption(timeoutOption('how long to wait after the last echo', '2s'))
    .option('--json', 'print [{address, sent, received, rttMs}]')
    .addHelpText(
      'after',
      `
Examples:
  netverdict ping 127.0.0.1 ::1
  netverdict ping 192.0.2.1 core-1.example.net --count 100 --rate 50 --json`,
    )
    .action(ping);
}

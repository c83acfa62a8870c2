import { summarizeCapture } from '@netverdict/agent/flows';
import { type Command, InvalidArgumentError } from 'commander';
import { printable, printJson } from '../output.ts';
import { printCaptureSummary } from './flows/print-summary.ts';

interface FlowsOptions {
  json?: boolean;
  exports?: boolean;
  top: number;
  maxRows: number;
}

const EXAMPLES = `
Examples:
  netverdict flows storm.pcap
  netverdict flows monday.pcapng.gz tuesday.pcapng.gz --top 25 --json
  netverdict flows collector-port.pcap --exports
  tcpdump -i eth1 -c 100000 -w - 'not port 22' | netverdict flows -`;

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

export function register(program: Command): void {
  program
    .command('flows')
    .description('count the traffic in a capture file by host, service and conversation')
    .argument('<file...>', 'pcap or pcapng, gzipped or not, read as one capture; - for stdin')
    .option('--exports', 'also decode the NetFlow, IPFIX and sFlow datagrams in the capture')
    .option('--top <count>', 'leaders to list for each measure', wholeNumber(1, 1_000), 10)
    .option('--max-rows <count>', 'the limit of each table', wholeNumber(100, 5_000_000), 100_000)
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], options: FlowsOptions) => {
      const summary = await summarizeCapture(files, options);
      for (const warning of summary.warnings) {
        process.stderr.write(`warning: ${printable(warning)}\n`);
      }
      if (options.json) printJson(summary);
      else printCaptureSummary(summary);
    });
}

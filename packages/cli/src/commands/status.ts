import type { Status } from '@netverdict/manager';
import type { Command } from 'commander';
import { ApiClient, urlOption } from '../client/api-client.ts';
import { printJson, printLines, printTable } from '../output.ts';

const EXAMPLES = `
Examples:
  netverdict status
  netverdict status --url https://netverdict.example.com --json

Exits with 1 when something needs attention.`;

function printStatus({ agents, managers, partitions, problems }: Status): void {
  printTable(
    ['AGENT', 'SITE', 'STATE', 'LAST SEEN', 'CLOCK OFFSET MS', 'DROPPED'],
    agents.map((agent) => [
      agent.name,
      agent.site,
      agent.state,
      agent.lastSeenAt,
      agent.clockOffsetMs,
      agent.droppedBatches,
    ]),
  );
  process.stdout.write('\n');
  printTable(
    ['MANAGER', 'PARTITIONS'],
    managers.map((manager) => [manager.id, manager.partitions]),
  );
  process.stdout.write('\n');
  printTable(
    ['PARTITION', 'OWNER', 'LAG', 'PROCESSED', 'SET ASIDE'],
    partitions.map((row) => [row.name, row.owner, row.lag, row.processed, row.setAside]),
  );
  const lines = problems.map((problem) => `Problem: ${problem}`);
  printLines(['', ...(lines.length > 0 ? lines : ['All is well.'])]);
}

async function showStatus(options: { url: string; json?: boolean }): Promise<void> {
  const status = await new ApiClient(options.url).get<Status>('/status');
  if (options.json) printJson(status);
  else printStatus(status);
  if (status.problems.length > 0) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('status')
    .description('show agents, managers, shards and lag')
    .addOption(urlOption())
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(showStatus);
}

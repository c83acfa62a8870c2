import { open, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { InputError } from '@netverdict/proto';
import type { Command } from 'commander';
import { ApiClient, urlOption } from '../client/api-client.ts';
import { fileError } from '../files/file-error.ts';

const DOWNLOAD_TIMEOUT_MS = 3_600_000;

const EXAMPLES = `
Example:
  netverdict backup netverdict-monday.gz

The file holds incidents, silences, topology, baselines, history and waiting notifications.
It holds no configuration and no secrets.`;

async function backUp(file: string, options: { url: string }): Promise<void> {
  const client = new ApiClient(options.url, DOWNLOAD_TIMEOUT_MS);
  const target = await open(file, 'wx', 0o600).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'EEXIST') throw new InputError(`${file} exists; name a new file`);
    throw fileError(file, error);
  });
  try {
    const { body } = await client.request('POST', '/backup');
    await pipeline(body ?? [], target.createWriteStream());
  } catch (error) {
    await target.close();
    await rm(file);
    throw error;
  }
  process.stdout.write(`Wrote ${file}\n`);
}

export function register(program: Command): void {
  program
    .command('backup')
    .description("save a running installation's state to a file")
    .argument('<file>', 'a file that does not exist yet')
    .addOption(urlOption())
    .addHelpText('after', EXAMPLES)
    .action(backUp);
}

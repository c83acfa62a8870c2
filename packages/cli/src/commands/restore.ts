import { createReadStream } from 'node:fs';
import { access, constants } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { connectRedis, restoreBackup } from '@netverdict/manager';
import type { Command } from 'commander';
import { fileError } from '../files/file-error.ts';
import { createLog } from '../log.ts';
import { dataOption, redisOption } from '../roles/options.ts';
import { shutdownSignal } from '../roles/shutdown.ts';
import { addTlsOptions, readTlsMaterial, type TlsOptions } from '../roles/tls.ts';
import { withServers } from '../servers/with-servers.ts';

interface Options extends TlsOptions {
  redis?: string;
  data: string;
  replace?: boolean;
}

const EXAMPLES = `
Examples:
  netverdict restore netverdict-monday.gz --data /var/lib/netverdict     for "netverdict up"
  netverdict restore netverdict-monday.gz --redis redis://127.0.0.1:6379 --replace

Stop all managers first.`;

async function restore(fileName: string, options: Options): Promise<void> {
  await access(fileName, constants.R_OK).catch((error) => {
    throw fileError(fileName, error);
  });
  const log = createLog();
  async function restoreTo(url: string): Promise<void> {
    const redis = await connectRedis(url, log, readTlsMaterial(options));
    const open = (): Readable => createReadStream(fileName);
    await restoreBackup(redis, { fileName, open, replace: options.replace === true }).finally(() =>
      redis.disconnect(),
    );
    process.stdout.write(`Restored ${fileName}\n`);
  }

  if (options.redis) return restoreTo(options.redis);
  const signal = shutdownSignal();
  let hasStarted = false;
  await withServers({ dataDir: options.data, log, signal }, ({ redis }) => {
    hasStarted = true;
    return restoreTo(redis.url);
  });
  if (!hasStarted) throw new Error('interrupted; nothing was restored');
}

export function register(program: Command): void {
  addTlsOptions(program.command('restore'))
    .description('put a backup into Redis, or into the data folder of "up"')
    .argument('<file>')
    .addOption(redisOption().makeOptionMandatory(false))
    .addOption(dataOption())
    .option('--replace', 'discard the state that is there now')
    .addHelpText('after', EXAMPLES)
    .action(restore);
}

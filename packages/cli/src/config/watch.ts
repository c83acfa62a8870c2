import { statSync } from 'node:fs';
import { pause } from '@netverdict/proto';
import type { Logger } from 'pino';
import { type Config, ConfigError } from './load.ts';

const CHECK_EVERY_MS = 500;

export interface ConfigWatch {
  config: Config;
  reload(): Config;
  apply(config: Config): Promise<void>;
  log: Logger;
  signal: AbortSignal;
}

/** Polling follows editors that replace a file, and mounts that swap a link. */
function fingerprint(files: string[]): string {
  const marks = files.map((file) => {
    try {
      const { ino, size, mtimeMs } = statSync(file);
      return [ino, size, mtimeMs];
    } catch {
      return null;
    }
  });
  return JSON.stringify(marks);
}

/** A failed export leaves an empty file, which would silently end all watching. */
function refuseEmptied(before: Config, next: Config): void {
  const countOf = (config: Config): number => config.settings.inventory.devices.length;
  if (countOf(before) > 0 && countOf(next) === 0) {
    throw new Error('the new one has no devices; restart to watch nothing');
  }
}

/** Applies the configuration whenever its files have changed. A bad one changes nothing. */
export async function watchConfig(watch: ConfigWatch): Promise<void> {
  const { reload, apply, log, signal } = watch;
  let inForce = watch.config;
  let { files } = inForce;
  let tried = fingerprint(files);

  function follow(named: string[]): void {
    if (named.join() !== files.join()) tried = fingerprint(named);
    files = named;
  }

  async function tryChange(): Promise<void> {
    try {
      const next = reload();
      follow(next.files);
      refuseEmptied(inForce, next);
      await apply(next);
      inForce = next;
      log.info('the changed configuration is in force');
    } catch (error) {
      if (error instanceof ConfigError) follow([...new Set([...files, ...error.files])]);
      log.error(`keeping the old configuration: ${(error as Error).message}`);
    }
  }

  let previous = tried;
  while (!signal.aborted) {
    const current = fingerprint(files);
    // A file that is still being written differs from one look to the next.
    if (current !== tried && current === previous) {
      tried = current;
      await tryChange();
    }
    previous = current;
    await pause(CHECK_EVERY_MS, signal);
  }
}

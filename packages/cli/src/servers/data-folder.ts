import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  closeSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@netverdict/proto';
import { requireProgram } from './find-program.ts';

const LOCK_FILE = 'up.lock';
/** Long enough for the servers of a killed `up` to be gone. */
const LOCK_WAIT_SECONDS = 3;
const LOCK_IS_HELD = 75;

function openLockFile(folder: string): number {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // A folder with other things in it keeps its mode; each of our folders in it is private.
    if (readdirSync(folder).length === 0) chmodSync(folder, 0o700);
    return openSync(join(folder, LOCK_FILE), 'a', 0o600);
  } catch (error) {
    throw new InputError(`cannot keep data in ${folder}: ${(error as Error).message}`);
  }
}

/**
 * Creates the folder and locks it. The kernel holds the lock for as long as any process has the
 * returned descriptor open, so no crash leaves a stale lock.
 */
export function lockDataFolder(folder: string): number {
  const flock = requireProgram('flock', 'util-linux');
  const fd = openLockFile(folder);
  const args = [`--wait=${LOCK_WAIT_SECONDS}`, `--conflict-exit-code=${LOCK_IS_HELD}`, '3'];
  const { status, stderr } = spawnSync(flock, args, { stdio: ['ignore', 'ignore', 'pipe', fd] });
  if (status !== 0) {
    closeSync(fd);
    if (status !== LOCK_IS_HELD) throw new Error(`cannot lock ${folder}: ${stderr}`.trim());
    const owner = Number.parseInt(readFileSync(join(folder, LOCK_FILE), 'utf8'), 10);
    throw new InputError(
      `${folder} is in use by another "netverdict up" (process ${owner}). ` +
        'Stop that one, or choose another folder with --data.',
    );
  }
  ftruncateSync(fd);
  writeSync(fd, `${process.pid}\n`);
  return fd;
}

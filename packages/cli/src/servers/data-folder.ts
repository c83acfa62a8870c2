import { spawn } from 'node:child_process';
import { once } from 'node:events';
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
import { text } from 'node:stream/consumers';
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

async function takeLock(folder: string, fd: number, signal: AbortSignal): Promise<void> {
  const args = [`--wait=${LOCK_WAIT_SECONDS}`, `--conflict-exit-code=${LOCK_IS_HELD}`, '3'];
  const flock = spawn(requireProgram('flock', 'util-linux'), args, {
    // Out of the terminal's reach, so that Ctrl-C is not taken for a failure to lock.
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', fd],
    signal,
  });
  const [[status], complaint] = await Promise.all([
    once(flock, 'close'),
    flock.stderr && text(flock.stderr),
  ]);
  if (status === 0) return;
  if (status !== LOCK_IS_HELD) throw new Error(`cannot lock ${folder}: ${complaint}`.trim());
  const owner = Number.parseInt(readFileSync(join(folder, LOCK_FILE), 'utf8'), 10);
  throw new InputError(
    `${folder} is in use by another "netverdict up" (process ${owner}). ` +
      'Stop that one, or choose another folder with --data.',
  );
}

/**
 * Creates the folder and locks it. The kernel holds the lock for as long as any process has the
 * returned descriptor open, so no crash leaves a stale lock. Undefined if `signal` aborts first.
 */
export async function lockDataFolder(
  folder: string,
  signal: AbortSignal,
): Promise<number | undefined> {
  const fd = openLockFile(folder);
  try {
    await takeLock(folder, fd, signal);
  } catch (error) {
    closeSync(fd);
    if (signal.aborted) return undefined;
    throw error;
  }
  ftruncateSync(fd);
  writeSync(fd, `${process.pid}\n`);
  return fd;
}

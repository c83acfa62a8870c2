import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { requireProgram } from './find-program.ts';

const START_TIMEOUT_MS = 120_000;
const STOP_TIMEOUT_MS = 10_000;
const KEPT_LINES = 8;

export interface ServerCommand {
  name: string;
  program: string;
  args: string[];
  /** Matches the line that the server prints once it takes clients. */
  ready: RegExp;
  /** An open file that the server holds for as long as it lives. */
  heldFd?: number;
}

export interface ServerProcess {
  readonly pid: number;
  /** Resolves when the process has ended, with how it did and its last lines. */
  readonly ended: Promise<string>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Resolves once the server is ready. The kernel ends it if this process dies. */
export async function startServerProcess(command: ServerCommand): Promise<ServerProcess> {
  const setpriv = requireProgram('setpriv', 'util-linux');
  const child = spawn(setpriv, ['--pdeathsig', 'KILL', command.program, ...command.args], {
    // Out of the terminal's reach: on Ctrl-C its clients must stop first.
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', command.heldFd ?? 'ignore'],
  });

  const lastLines: string[] = [];
  const ready = new Promise<undefined>((resolve) => {
    for (const input of [child.stdout, child.stderr]) {
      if (!input) continue;
      createInterface({ input }).on('line', (line) => {
        if (lastLines.push(line) > KEPT_LINES) lastLines.shift();
        if (command.ready.test(line)) resolve(undefined);
      });
    }
  });
  const ended = new Promise<string>((resolve) => {
    child.once('error', (error) => resolve(`${command.name} could not run: ${error.message}`));
    child.once('close', (code, signal) => {
      const how = signal ? `was ended by ${signal}` : `exited with code ${code}`;
      resolve([`${command.name} ${how}. It last said:`, ...lastLines].join('\n  '));
    });
  });

  const tooSlow = setTimeout(() => child.kill('SIGKILL'), START_TIMEOUT_MS);
  const failure = await Promise.race([ready, ended]);
  clearTimeout(tooSlow);
  if (failure !== undefined) throw new Error(failure);

  async function stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    child.kill(signal);
    const stuck = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS);
    await ended;
    clearTimeout(stuck);
  }
  return { pid: child.pid as number, ended, stop };
}

import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../../packages/cli/src/servers/find-program.ts';
import { cleanUpLater } from './cleanup.ts';
import { eventually } from './eventually.ts';

const STOP_TIMEOUT_MS = 20_000;

/** The root of the checkout. */
export const ROOT: string = fileURLToPath(new URL('../../', import.meta.url));

/** Builds the bundle if it is stale, which costs a second. */
function bundledProgram(): string {
  execFileSync(join(ROOT, 'scripts/build'), ['bundle'], { stdio: 'pipe' });
  return join(ROOT, 'dist/cli/dist/main.js');
}

/** The command line of the CLI as it is shipped. */
export const CLI: readonly string[] = [process.execPath, bundledProgram()];

export interface ProcessOptions {
  cwd?: string;
  /** Added to this process's environment. */
  env?: Record<string, string | undefined>;
  /** Standard input. Without it, input stays open for `write`. */
  input?: string | Uint8Array;
}

export interface Outcome {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export interface TestProcess {
  readonly pid: number;
  readonly stdout: string;
  readonly stderr: string;
  readonly ended: Promise<Outcome>;
  write(text: string): void;
  /** Waits for a match on either output. Rejects, with the output, if the process ends first. */
  waitFor(pattern: RegExp): Promise<RegExpExecArray>;
  stop(signal?: NodeJS.Signals): Promise<Outcome>;
}

/** Starts `[program, ...args]` for the caller to stop. It also ends with the test runner. */
export function spawnProcess(argv: readonly string[], options: ProcessOptions = {}): TestProcess {
  const [program = '', ...args] = argv;
  const child = spawn(
    'setpriv',
    ['--pdeathsig', 'KILL', findProgram(program) ?? program, ...args],
    {
      cwd: options.cwd,
      // pnpm starts vitest with a NODE_PATH through which any program would find any package.
      env: { ...process.env, NODE_PATH: undefined, ...options.env },
    },
  );
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  // A process may well end without reading its input.
  child.stdin.on('error', () => {});
  if (options.input !== undefined) child.stdin.end(options.input);

  let running = true;
  const ended = new Promise<Outcome>((resolve, reject) => {
    child.once('error', reject).once('close', (code, signal) => {
      running = false;
      resolve({ code, signal, ...output });
    });
  });

  async function waitFor(pattern: RegExp): Promise<RegExpExecArray> {
    const find = (): RegExpExecArray | null =>
      pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
    await eventually(() => find() !== null || !running).catch(() => {});
    const match = find();
    if (match) return match;
    throw new Error(`${argv.join(' ')} never said ${pattern}:\n${output.stdout}${output.stderr}`);
  }

  function stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Outcome> {
    child.kill(signal);
    const stuck = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS);
    return ended.finally(() => clearTimeout(stuck));
  }

  return Object.assign(output, {
    pid: child.pid as number,
    ended,
    write: (text: string): void => void child.stdin.write(text),
    waitFor,
    stop,
  });
}

/** Starts `[program, ...args]`, which ends with the test. */
export function startProcess(argv: readonly string[], options?: ProcessOptions): TestProcess {
  const started = spawnProcess(argv, options);
  cleanUpLater(started.stop);
  return started;
}

/** Runs to the end. A failing exit code is an outcome, not an error. */
export function run(argv: readonly string[], options: ProcessOptions = {}): Promise<Outcome> {
  return startProcess(argv, { input: '', ...options }).ended;
}

export function runCli(args: readonly string[], options?: ProcessOptions): Promise<Outcome> {
  return run([...CLI, ...args], options);
}

export function startCli(args: readonly string[], options?: ProcessOptions): TestProcess {
  return startProcess([...CLI, ...args], options);
}

/** A process that has ended but is not yet reaped does not count. */
export function isRunning(pid: number): boolean {
  try {
    return !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

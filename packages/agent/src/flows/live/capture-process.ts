import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { WindowReport } from '../count/traffic.ts';
import type { CaptureJob, CaptureMessage } from './protocol.ts';

/** By way of the package's root, so that it is found from the sources as well. */
const PROGRAM = fileURLToPath(new URL('../../../dist/flows/live/capture-main.js', import.meta.url));
/** Counting makes little garbage and needs no threads, so these save memory at no cost. */
const NODE_FLAGS = ['--max-semi-space-size=1', '--v8-pool-size=1', '--optimize-for-size'];
const MAX_SILENCE_MS = 30_000;
const KEPT_ERROR_CHARACTERS = 500;

/**
 * Captures in a process of its own, where neither a storm nor a crash of the native binding can
 * hold up the agent. Resolves once that process has ended, with the reason.
 */
export function runCaptureProcess(
  job: CaptureJob,
  signal: AbortSignal,
  onReport: (report: WindowReport) => void,
): Promise<string> {
  // In a process group of its own, so that Ctrl-C reaches only the agent, which then ends it.
  const child = spawn(process.execPath, [...NODE_FLAGS, PROGRAM], { detached: true });
  const stop = (): boolean => child.kill('SIGKILL');
  let problem: string | undefined;
  let errorOutput = '';
  const watchdog = setTimeout(
    () => {
      problem = 'the capture process stopped reporting; starting it again';
      stop();
    },
    2 * job.windowMs + MAX_SILENCE_MS,
  );
  signal.addEventListener('abort', stop);
  child.on('error', (error) => {
    problem = `cannot start the capture process: ${error.message}`;
  });
  // A process that dies before it reads its job is reported when it closes.
  child.stdin.on('error', () => undefined).end(JSON.stringify(job));
  child.stderr.on('data', (chunk) => {
    errorOutput = `${errorOutput}${chunk}`.slice(0, KEPT_ERROR_CHARACTERS);
  });
  createInterface({ input: child.stdout }).on('line', (line) => {
    const message = parseMessage(line);
    if (message === undefined || signal.aborted) return;
    watchdog.refresh();
    if ('problem' in message) problem = message.problem;
    else onReport(message.report);
  });

  return new Promise((resolve) => {
    child.on('close', (code, killedBy) => {
      clearTimeout(watchdog);
      signal.removeEventListener('abort', stop);
      const ending = `the capture process ended (${killedBy ?? `exit code ${code}`})`;
      resolve(problem ?? `${ending}; starting it again. ${errorOutput}`.trim());
    });
  });
}

/** The last line of a process that was killed may be cut off. */
function parseMessage(line: string): CaptureMessage | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

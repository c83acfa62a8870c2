import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const TICKS_PER_SECOND = 100;
const BUNDLE = fileURLToPath(new URL('../../dist/cli/dist/main.js', import.meta.url));

/** The command line of the shipped bundle. */
export const netverdict = (args, nodeFlags = []) => [
  process.execPath,
  ...nodeFlags,
  BUNDLE,
  ...args,
];

/** A row's working directory is its own, and is removed afterwards. */
export const newFolder = (name) => resolve(mkdtempSync(`${name}-`));

export function writeText(name, text) {
  writeFileSync(name, text);
  return resolve(name);
}

export function ip(commands) {
  execFileSync('ip', ['-batch', '-'], { input: `${commands.join('\n')}\n` });
}

export async function waitFor(what, isDone, limitMs = 120_000) {
  const endMs = performance.now() + limitMs;
  while (!(await isDone())) {
    if (performance.now() > endMs) throw new Error(`waited in vain for ${what}`);
    await sleep(50);
  }
}

function statSeconds(pid, userField) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[userField]) + Number(fields[userField + 1])) / TICKS_PER_SECOND;
}
const ownCpuSeconds = (pid) => statSeconds(pid, 11);
const endedChildrenCpuSeconds = (pid) => statSeconds(pid, 13);

/** Empty once the process has ended. */
function readProc(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

/** A field of a file in /proc/PID, in MB of 10^6 bytes. */
export function megabytes(pid, file, field) {
  const kibibytes = new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(readProc(pid, file))?.[1] ?? 0;
  return (kibibytes * 1_024) / 1e6;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A started program. Its figures include the processes that it started. */
export class Program {
  output = '';

  constructor([program, ...args]) {
    this.name = program;
    this.child = spawn(program, args.map(String));
    this.ended = once(this.child, 'close');
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on('data', (chunk) => {
        this.output += chunk;
      });
    }
  }

  get pids() {
    const { pid } = this.child;
    return [pid, ...(readProc(pid, `task/${pid}/children`).match(/\d+/g) ?? [])];
  }

  /** User and system time of all threads. */
  get cpuSeconds() {
    this.assertAlive();
    const { pid } = this.child;
    const living = this.pids.filter((each) => readProc(each, 'stat') !== '');
    return sum(living.map(ownCpuSeconds)) + endedChildrenCpuSeconds(pid);
  }

  get peakMb() {
    return sum(this.pids.map((pid) => megabytes(pid, 'status', 'VmHWM')));
  }

  /** Without the processes that it started. */
  get ownPeakMb() {
    return megabytes(this.child.pid, 'status', 'VmHWM');
  }

  get residentMb() {
    return megabytes(this.child.pid, 'status', 'VmRSS');
  }

  assertAlive() {
    if (this.child.exitCode === null && this.child.signalCode === null) return;
    throw new Error(`${this.name} has ended: ${this.output.slice(-2_000)}`);
  }

  async until(isReady) {
    await waitFor(this.name, () => {
      this.assertAlive();
      return isReady instanceof RegExp ? isReady.test(this.output) : isReady();
    });
    return this;
  }

  async stop() {
    this.child.kill();
    await this.ended;
  }

  /** Ends it at once, with the processes that it started. */
  async kill() {
    const [, ...children] = this.pids;
    this.child.kill('SIGKILL');
    spawnSync('kill', ['-KILL', ...children]);
    await this.ended;
  }
}

/** Runs to the end, start-up included. No other child may end meanwhile. */
export async function runToEnd(argv) {
  const cpuBefore = endedChildrenCpuSeconds('self');
  const program = new Program(argv);
  let peakMb = 0;
  const watch = setInterval(() => {
    peakMb = Math.max(peakMb, program.peakMb);
  }, 20);
  const [code] = await program.ended.finally(() => clearInterval(watch));
  if (code !== 0) throw new Error(`${argv.join(' ')} failed: ${program.output.slice(-2_000)}`);
  const cpuSeconds = endedChildrenCpuSeconds('self') - cpuBefore;
  return { output: program.output, cpuSeconds, peakMb };
}

/** The CPU seconds that each of the programs spends during `work`. */
export async function cpuDuring(programs, work) {
  const before = programs.map((program) => program.cpuSeconds);
  await work();
  return programs.map((program, index) => program.cpuSeconds - before[index]);
}

/** The CPU seconds of work in this process. */
export function cpuOf(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

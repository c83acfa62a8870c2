import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

function ticksOf(pid, firstField) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return Number(fields[firstField]) + Number(fields[firstField + 1]);
}

export const cpuSecondsOf = (pid) => ticksOf(pid, 11) / TICKS_PER_SECOND;

/** A field of /proc/PID/status, or 0 once the process has ended. */
export function megabytesOf(pid, field) {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)[1]) / 1_024;
  } catch {
    return 0;
  }
}

export function start([program, ...args]) {
  const child = spawn(program, args);
  const started = { child, output: '', ended: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      started.output += chunk;
    });
  }
  return started;
}

/** Runs to the end, start-up included. No other child may end meanwhile. */
export async function measure(argv) {
  const ticksBefore = ticksOf('self', 13);
  const running = start(argv);
  let peakMb = 0;
  const timer = setInterval(() => {
    peakMb = Math.max(peakMb, megabytesOf(running.child.pid, 'VmHWM'));
  }, 10);
  const [code] = await running.ended.finally(() => clearInterval(timer));
  if (code !== 0) throw new Error(`${argv.join(' ')} failed: ${running.output}`);
  const cpuSeconds = (ticksOf('self', 13) - ticksBefore) / TICKS_PER_SECOND;
  return { output: running.output, cpuSeconds, peakMb };
}

/** Runs the contenders in turn, so that they share the machine's moods, and prints medians. */
export async function compare(title, rounds, contenders) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) results[name].push(await run());
  }
  const medians = Object.fromEntries(
    Object.entries(results).map(([name, rows]) => [name, medianRow(rows)]),
  );
  const ratio = medians.netverdict.packetsPerCpuSecond / medians.softflowd.packetsPerCpuSecond;
  console.log(`${title}, medians of ${rounds}`);
  console.table(medians);
  console.log(`${ratio.toFixed(1)} times the packets per CPU-second of softflowd\n`);
}

function medianRow(rows) {
  const median = (column) => rows.map((row) => row[column]).sort((a, b) => a - b)[rows.length >> 1];
  const rounded = (value) => (value > 1_000 ? Math.round(value) : Number(value.toFixed(2)));
  return Object.fromEntries(
    Object.keys(rows[0]).map((column) => [column, rounded(median(column))]),
  );
}

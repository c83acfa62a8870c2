// The ping collector beside fping, on loopback addresses in a network namespace of its own.
// Usage, as root and after `tsc -b`: node bench/icmp/run.mjs [RUNS]
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { networkInterfaces, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const TARGETS = 10_000;
/** fping stops at 65,535 echoes in 10 s. */
const FPING_SWEEPS = 6;
const SWEEPS = 30;
const RTT_TARGETS = 1_000;
const RTT_SWEEPS = 5;
const COLLECT = fileURLToPath(new URL('collect.mjs', import.meta.url));
const runs = Math.min(Number(process.argv[2]) || 3, 20);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function writeTargets(folder, count) {
  const file = join(folder, `${count}.txt`);
  const lines = Array.from({ length: count }, (_, n) => `127.1.${n >> 7}.${1 + (n & 127)}\n`);
  writeFileSync(file, lines.join(''));
  return file;
}

/** The collector takes a ping socket where it may. fping, as root, always takes a raw one. */
function runCollector(socketKind, ...args) {
  writeFileSync('/proc/sys/net/ipv4/ping_group_range', socketKind === 'ping' ? '0 0' : '1 0');
  return JSON.parse(execFileSync(process.execPath, [COLLECT, ...args], { maxBuffer: 2 ** 26 }));
}

function readPeakMb(pid) {
  try {
    return (
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024
    );
  } catch {
    return 0;
  }
}

/** Of the children that have ended, in the kernel's ticks of 10 ms. */
function childCpuSeconds() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

async function runFping(file, options) {
  const before = childCpuSeconds();
  const fping = spawn('fping', ['-q', '-p', 1000, '-f', file, ...options]);
  let report = '';
  let peakMb = 0;
  fping.stderr.on('data', (chunk) => {
    report += chunk;
  });
  const watch = setInterval(() => {
    peakMb = Math.max(peakMb, readPeakMb(fping.pid));
  }, 200);
  await once(fping, 'close');
  clearInterval(watch);
  return { report, runSeconds: childCpuSeconds() - before, peakMb };
}

function summarize(results, peerResults) {
  const rate = (list) => median(list.map(({ replies, runSeconds }) => replies / runSeconds));
  return {
    echoes: median(results.map(({ replies }) => replies)),
    'CPU s': Number(median(results.map(({ runSeconds }) => runSeconds)).toFixed(2)),
    'echoes/CPU-s': Math.round(rate(results)),
    'vs fping': Number((rate(results) / rate(peerResults)).toFixed(2)),
    'peak MB': Math.round(median(results.map(({ peakMb }) => peakMb))),
  };
}

async function measureCost(file) {
  const [peer, onRaw, onPing] = [[], [], []];
  for (let run = 0; run < runs; run++) {
    // Flat out is cheapest for fping: pacing it, as we pace, doubles its cost.
    const result = await runFping(file, ['-c', FPING_SWEEPS, '-i', 0]);
    const counts = [...result.report.matchAll(/loss = \d+\/(\d+)/g)];
    peer.push({ ...result, replies: counts.reduce((sum, [, count]) => sum + Number(count), 0) });
    onRaw.push(runCollector('raw', file, SWEEPS));
    onPing.push(runCollector('ping', file, SWEEPS));
  }
  const whole = onRaw.map((one) => ({ ...one, runSeconds: one.runSeconds + one.startupSeconds }));
  console.log(`${TARGETS} targets, one echo a second each; medians of ${runs} runs`);
  console.table({
    fping: summarize(peer, peer),
    'netverdict, raw socket': summarize(onRaw, peer),
    'the same with starting Node': summarize(whole, peer),
    'netverdict, ping socket': summarize(onPing, peer),
  });
}

async function measureRoundTrip(file) {
  const { report } = await runFping(file, ['-C', RTT_SWEEPS, '-i', 0.5]);
  const words = report.split('\n').flatMap((line) => line.split(' : ')[1]?.split(' ') ?? []);
  const idleMs = median(words.map(Number).filter(Number.isFinite));
  const busy = runCollector('raw', file, RTT_SWEEPS, 'busy').rttsMs;
  const errorsMs = busy.map((rttMs) => Math.abs(rttMs - idleMs)).sort((a, b) => a - b);
  const errorAt = (share) => errorsMs[Math.floor(errorsMs.length * share)].toFixed(3);
  console.log(`Median round trip of an idle fping: ${idleMs.toFixed(3)} ms`);
  console.log(`Ours, the thread 90% busy: ${median(busy).toFixed(3)} ms`);
  console.log(`Error: median ${errorAt(0.5)} ms, 99th percentile ${errorAt(0.99)} ms`);
}

// Only a fresh namespace has no address at all.
if (Object.keys(networkInterfaces()).length > 0) {
  const argv = ['--net', process.execPath, ...process.argv.slice(1)];
  process.exit(spawnSync('unshare', argv, { stdio: 'inherit' }).status ?? 1);
}
execFileSync('ip', ['link', 'set', 'lo', 'up']);
const folder = mkdtempSync(join(tmpdir(), 'netverdict-bench-'));
try {
  await measureCost(writeTargets(folder, TARGETS));
  await measureRoundTrip(writeTargets(folder, RTT_TARGETS));
} finally {
  rmSync(folder, { recursive: true });
}

// Samples per CPU-second and bytes per series of each method, beside rrdtool's Holt-Winters.
// Usage: node --expose-gc bench/detectors/speed.mjs [method...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Detector, DetectorPlan, METHOD_NAMES } from '../../packages/detectors/dist/index.js';

const INTERVAL_MS = 300_000;
const START_MS = Date.UTC(2026, 0, 5);
const SAMPLES = 90 * 288;
const SERIES = 4;
const COPIES_FOR_MEMORY = 500;

let seed = 1;
const values = Array.from({ length: SAMPLES }, (_, row) => {
  seed = (48_271 * seed) % 2_147_483_647;
  return (1e8 - 6e7 * Math.cos((2 * Math.PI * row) / 288)) * (0.9 + (0.2 * seed) / 2_147_483_647);
});

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function memoryBytes() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function feed(detectors) {
  for (const [row, value] of values.entries()) {
    for (const detector of detectors) detector.observe(START_MS + row * INTERVAL_MS, value);
  }
}

function measure(method) {
  const plan = new DetectorPlan({ method, intervalMs: INTERVAL_MS });
  const detectors = Array.from({ length: SERIES }, () => new Detector(plan));
  feed([new Detector(plan), new Detector(plan)]); // So that compiling is not measured.
  const started = cpuSeconds();
  feed(detectors);
  const rate = (SERIES * SAMPLES) / (cpuSeconds() - started);

  const snapshot = detectors[0].snapshot();
  const before = memoryBytes();
  const copies = Array.from({ length: COPIES_FOR_MEMORY }, () => new Detector(plan, snapshot));
  const kilobytes = (memoryBytes() - before) / copies.length / 1_000;
  return { method, samplesPerCpuSecond: Math.round(rate), kilobytes: Number(kilobytes.toFixed(1)) };
}

/** One process, with a hundred samples in each update, so that opening the file costs little. */
function measureRrdtool() {
  const archive = 'DS:x:GAUGE:600:U:U RRA:HWPREDICT:1440:0.01:0.0035:288';
  const lines = [`create s.rrd -b ${START_MS / 1_000 - 300} -s 300 ${archive}`];
  const count = SERIES * SAMPLES;
  for (let from = 0; from < count; from += 100) {
    const rows = Array.from({ length: Math.min(100, count - from) }, (_, offset) => from + offset);
    const cells = rows.map((row) => `${START_MS / 1_000 + 300 * row}:${values[row % SAMPLES]}`);
    lines.push(`update s.rrd ${cells.join(' ')}`);
  }
  const cwd = mkdtempSync(join(tmpdir(), 'rrd-'));
  try {
    const replies = execFileSync('rrdtool', ['-'], { cwd, input: `${lines.join('\n')}\n` });
    const [, user, system] = /OK u:([\d.]+) s:([\d.]+) r:[\d.]+\n$/.exec(replies);
    const samplesPerCpuSecond = Math.round(count / (Number(user) + Number(system)));
    return { method: 'rrdtool HWPREDICT', samplesPerCpuSecond };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const methods = process.argv.length > 2 ? process.argv.slice(2) : METHOD_NAMES;
console.table([...methods.map(measure), measureRrdtool()]);

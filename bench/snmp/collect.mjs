// Runs the SNMP collector alone, encoding what it emits, and prints what that cost as JSON.
// Usage: node collect.mjs '{"addresses": [...], "intervalMs": N, "warmUpMs": N, "measureMs": N}'
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  createSnmpCollector,
  credentialsSchema,
  snmpOptionsSchema,
} from '../../packages/agent/dist/snmp/index.js';
import { encodeObservation, unpackColumn } from '../../packages/proto/dist/index.js';

const settings = JSON.parse(process.argv[2]);
const { addresses, copies = 1, community = 'public', intervalMs, options = {} } = settings;
/** These columns are not read on every poll. */
const REMEMBERED = ['speedBps', 'ifType', 'inLimitPps', 'outLimitPps'];

const devices = Array.from({ length: copies * addresses.length }, (_, position) => ({
  name: `device-${position}`,
  site: 'bench',
  addresses: [addresses[position % addresses.length]],
  snmp: 'bench',
  labels: {},
}));
const totals = { polls: 0, failed: 0, values: 0, requests: 0 };
const requestsSeen = new Map();
const quirks = new Set();

function count({ device, status, tables, quirks: shown }) {
  totals.polls++;
  totals.failed += Number(status !== 'ok');
  for (const quirk of shown) quirks.add(quirk);
  for (const { rows, columns } of tables) {
    for (const column of columns) {
      if (!REMEMBERED.includes(column.name)) totals.values += rows.length - column.missing.length;
      if (column.name !== 'snmpIn') continue;
      const requests = Number(unpackColumn(column)[0]);
      totals.requests += requests - (requestsSeen.get(device) ?? requests);
      requestsSeen.set(device, requests);
    }
  }
}

function heapKb() {
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1_024;
}

const heapBeforeKb = heapKb();
const stop = new AbortController();
const stateDir = mkdtempSync(join(tmpdir(), 'netverdict-bench-'));
const running = createSnmpCollector(credentialsSchema.parse({ bench: { community } })).run({
  assignment: {
    agent: { name: 'bench' },
    devices,
    intervals: { snmpMs: intervalMs },
    collectors: { snmp: snmpOptionsSchema.parse(options) },
  },
  signal: stop.signal,
  log: { info() {}, warn: console.error, error: console.error },
  stateDir,
  emit(observation) {
    encodeObservation(observation);
    count(observation.snmp);
  },
  setProblem() {},
  offer() {},
});

await sleep(settings.warmUpMs);
for (const name of Object.keys(totals)) totals[name] = 0;
quirks.clear();
const cpuBefore = process.cpuUsage();
await sleep(settings.measureMs);
const { user, system } = process.cpuUsage(cpuBefore);
const peakMb = process.resourceUsage().maxRSS / 1_024;
const cpuSeconds = (user + system) / 1e6;
const keptKb = heapKb() - heapBeforeKb;
console.log(JSON.stringify({ ...totals, quirks: [...quirks], cpuSeconds, peakMb, keptKb }));
stop.abort();
await running;
rmSync(stateDir, { recursive: true });

// Runs the ping collector as an agent does, up to the encoded batches, and prints what it cost.
// Arguments: a file of addresses, the number of one-second sweeps, and `busy` to load the thread.
import { readFileSync } from 'node:fs';
import { createPingCollector } from '../../packages/agent/dist/icmp/index.js';
import { encodeObservation, splitByShard } from '../../packages/proto/dist/index.js';

const BUSY_MS = 45;
const [targetFile, sweeps, mode] = process.argv.slice(2);
const addresses = readFileSync(targetFile, 'utf8').trim().split('\n');
const devices = addresses.map((address, n) => ({ name: `device-${n}`, addresses: [address] }));
const stop = new AbortController();
const rttsMs = [];
let replies = 0;

function emit(observation) {
  for (const [, part] of splitByShard('bench', observation)) encodeObservation(part);
  for (const received of observation.ping.received) replies += received;
  if (mode === 'busy') rttsMs.push(...observation.ping.rttMs);
  if (replies >= devices.length * Number(sweeps)) stop.abort();
}

function hogThread() {
  const untilMs = performance.now() + BUSY_MS;
  while (performance.now() < untilMs);
}

if (mode === 'busy') setInterval(hogThread, BUSY_MS + 5).unref();
setTimeout(() => stop.abort(), Number(sweeps) * 2000).unref();

const cpuSeconds = ({ user, system }) => (user + system) / 1e6;
const startupSeconds = cpuSeconds(process.cpuUsage());
await createPingCollector().run({
  assignment: { agent: { name: 'bench' }, devices, intervals: { pingMs: 1000 }, collectors: {} },
  signal: stop.signal,
  emit,
  setProblem: (problem) => problem && console.error(problem),
  offer: () => {},
});
const runSeconds = cpuSeconds(process.cpuUsage()) - startupSeconds;
const peakMb = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ replies, runSeconds, startupSeconds, peakMb, rttsMs }));

import { bodiesOf, loopbackAddress, pingedDevices, withAgent } from '../harness/agent.mjs';
import { runToEnd, sum, writeText } from '../harness/processes.mjs';
import { compare, median, printTable, quantile } from '../harness/report.mjs';

/** fping stops at 65,535 echoes in 10 s. */
const FPING_SWEEPS = 6;
const WARM_UP_MS = 6_000;
const MEASURE_MS = 6_000;
const RTT_TARGETS = 1_000;
const RTT_SWEEPS = 4;
const BUSY_THREAD = new URL('../loads/busy-thread.mjs', import.meta.url).href;
const intervals = { pingMs: 1_000 };

function fping(targets, options) {
  const addresses = Array.from({ length: targets }, (_, index) => `${loopbackAddress(index)}\n`);
  const file = writeText('targets.txt', addresses.join(''));
  return runToEnd(['fping', '-q', '-p', 1_000, '-f', file, ...options]);
}

const figuresOf = (echoes, cpuSeconds, peakMb) => ({
  'Echoes per CPU-second': echoes / cpuSeconds,
  Echoes: echoes,
  'CPU s': cpuSeconds,
  'Peak MB': peakMb,
});

/** Flat out is cheapest for fping: pacing it, as the agent paces, doubles its cost. */
async function fpingCost(targets) {
  const { output, cpuSeconds, peakMb } = await fping(targets, ['-c', FPING_SWEEPS, '-i', 0]);
  const replies = [...output.matchAll(/loss = \d+\/(\d+)/g)].map(([, count]) => Number(count));
  return figuresOf(sum(replies), cpuSeconds, peakMb);
}

function agentCost(targets) {
  return withAgent({ devices: pingedDevices(targets), intervals }, async (agent) => {
    const { observations, cpuSeconds } = await agent.measure(WARM_UP_MS, MEASURE_MS);
    const replies = bodiesOf(observations, 'ping').flatMap(({ received }) => received);
    return figuresOf(sum(replies), cpuSeconds, agent.peakMb);
  });
}

async function compareRoundTrips() {
  const { output } = await fping(RTT_TARGETS, ['-C', RTT_SWEEPS, '-i', 0.5]);
  const words = output.split('\n').flatMap((line) => line.split(' : ')[1]?.split(' ') ?? []);
  const idleMs = median(words.map(Number).filter(Number.isFinite));
  const busy = { devices: pingedDevices(RTT_TARGETS), nodeFlags: ['--import', BUSY_THREAD] };
  const { observations } = await withAgent({ ...busy, intervals }, (agent) =>
    agent.measure(1_000, RTT_SWEEPS * 1_000),
  );
  const busyMs = bodiesOf(observations, 'ping').flatMap(({ rttMs }) => rttMs);
  const errorsMs = busyMs.map((rttMs) =>
    Number.isNaN(rttMs) ? Infinity : Math.abs(rttMs - idleMs),
  );
  printTable(`Round trips to ${RTT_TARGETS} targets`, {
    'fping, idle': { 'Median, ms': idleMs },
    'netverdict, thread 90% busy': {
      'Median, ms': median(busyMs.filter(Number.isFinite)),
      'Median error, ms': median(errorsMs),
      '99th percentile of the error, ms': quantile(errorsMs, 0.99),
    },
  });
}

export default async function ping({ quick }) {
  const [targets, rounds] = [10_000, quick ? 1 : 3];
  await compare(`${targets} targets, one echo a second each`, rounds, {
    fping: () => fpingCost(targets),
    netverdict: () => agentCost(targets),
  });
  await compareRoundTrips();
}

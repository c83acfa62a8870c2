import { Centre } from '../harness/centre.mjs';
import { sum } from '../harness/processes.mjs';
import { median, printTable } from '../harness/report.mjs';

/** Long enough for every shard's first checkpoint. Then each is checkpointed twice more. */
const WARM_UP_MINUTES = 8;
const MINUTES = 10;
const FULL = [
  { interfaces: 1_000, speed: 60 },
  { interfaces: 10_000, speed: 40 },
  { interfaces: 100_000, speed: 6 },
];

/** A figure's median over the first and over the last third of the run. */
function firstAndLast(points, name) {
  const values = points.map((point) => point[name]);
  const third = Math.ceil(values.length / 3);
  return [median(values.slice(0, third)), median(values.slice(-third))];
}

async function measure(size) {
  const centre = await Centre.start({ ...size, minutes: WARM_UP_MINUTES + MINUTES + 1 });
  const warmUp = await centre.play(WARM_UP_MINUTES);
  const historyBeforeMb = await centre.storedMb('netverdict:history:*');
  const { samples, cpuSeconds, leasesLost, points } = await centre.play(MINUTES);
  const historyMb = (await centre.storedMb('netverdict:history:*')) - historyBeforeMb;
  const [manager, redis, nats] = cpuSeconds;
  const lags = firstAndLast(points, 'lagSeconds');
  const memories = firstAndLast(points, 'residentMb');
  const figures = {
    'Minutes played in a minute': size.speed,
    'Manager, CPU s for a minute': manager / MINUTES,
    'Redis, CPU s for a minute': redis / MINUTES,
    'NATS, CPU s for a minute': nats / MINUTES,
    'All three, CPU µs a sample': (1e6 * sum(cpuSeconds)) / samples,
    'Lag in the first third, s': lags[0],
    'Lag in the last third, s': lags[1],
    'Longest lag, s': Math.max(...points.map((point) => point.lagSeconds)),
    'Slowest answer of the API, ms': Math.max(...points.map((point) => point.answerMs)),
    'Leases lost': leasesLost,
    'Leases lost in the warm-up': warmUp.leasesLost,
    'Longest lag in the warm-up, s': Math.max(...warmUp.points.map((point) => point.lagSeconds)),
    'Manager, peak MB': centre.managers[0].peakMb,
    'Redis, peak MB': centre.redis.ownPeakMb,
    'Redis, copied in its last rewrite, MB': await centre.copiedMb(),
    'NATS, peak MB': centre.nats.peakMb,
    'All three in the first third, MB': memories[0],
    'All three in the last third, MB': memories[1],
    'History, bytes an interface and minute': (1e6 * historyMb) / size.interfaces / MINUTES,
  };
  figures['From kill -9 to a further minute judged, s'] = await centre
    .crashAndRecover()
    .catch(String);
  await centre.stop();
  return figures;
}

export default async function scale({ quick }) {
  const columns = {};
  for (const size of quick ? FULL.slice(0, 2) : FULL) {
    columns[size.interfaces.toLocaleString('en')] = await measure(size);
  }
  printTable(`Interfaces polled every 60 s, for ${MINUTES} minutes after a warm-up`, columns);
}

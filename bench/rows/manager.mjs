import { Centre } from '../harness/centre.mjs';
import { medianFigures, printTable } from '../harness/report.mjs';

/** The default detectors learn for 150 samples, and compare shapes from the 176th. */
const LEARNING_MINUTES = 180;
const LIVE_MINUTES = 15;
const BACKLOG_MINUTES = 60;

function figuresOf({ samples, counters, cpuSeconds: [manager, redis, nats] }) {
  return {
    'Samples per CPU-second of manager and Redis': samples / (manager + redis),
    'Of the manager alone': samples / manager,
    'Port counters per CPU-second of both': counters / (manager + redis),
    'Manager, CPU s': manager,
    'Redis, CPU s': redis,
    'NATS, CPU s': nats,
  };
}

export default async function manager({ quick }) {
  const [interfaces, rounds] = quick ? [2_000, 1] : [10_000, 3];
  const minutes = LEARNING_MINUTES + rounds * (LIVE_MINUTES + BACKLOG_MINUTES);
  const centre = await Centre.start({ interfaces, minutes, speed: 60 });
  await centre.play(LEARNING_MINUTES, Infinity);
  const [live, backlog] = [[], []];
  for (let round = 0; round < rounds; round++) {
    live.push(figuresOf(await centre.play(LIVE_MINUTES)));
    backlog.push(figuresOf(await centre.play(BACKLOG_MINUTES, Infinity)));
  }
  printTable(`${interfaces} interfaces with detectors that have learned; medians of ${rounds}`, {
    'as they come': { ...medianFigures(live), 'Manager, peak MB': centre.managers[0].peakMb },
    'from a backlog': medianFigures(backlog),
  });
  await centre.stop();
}

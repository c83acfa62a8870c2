import { Centre } from '../harness/centre.mjs';
import { sum } from '../harness/processes.mjs';
import { printTable } from '../harness/report.mjs';

const WARM_UP_MINUTES = 6;
const MINUTES = 10;

async function measure(interfaces, managers) {
  const minutes = WARM_UP_MINUTES + MINUTES;
  const centre = await Centre.start({ interfaces, minutes, speed: 60, managers });
  await centre.play(WARM_UP_MINUTES);
  const { cpuSeconds } = await centre.play(MINUTES);
  const { partitions } = await centre.status();
  const shards = partitions.filter(({ name }) => name.startsWith('shard-'));
  const batchesOf = (some) => sum(some.map(({ processed }) => processed));
  // A manager's id holds its process id.
  const owned = centre.managers.map(({ child }) =>
    shards.filter(({ owner }) => owner?.split('-').at(-2) === String(child.pid)),
  );
  const each = (values, digits = 0) => values.map((value) => value.toFixed(digits)).join(', ');
  const figures = {
    'Shards of each': each(owned.map((some) => some.length)),
    'Batches of each, %': each(owned.map((some) => (100 * batchesOf(some)) / batchesOf(shards))),
    'CPU s of each': each(cpuSeconds.slice(0, managers), 1),
    'CPU s of all managers': sum(cpuSeconds.slice(0, managers)),
    'CPU s of Redis and NATS': sum(cpuSeconds.slice(managers)),
    'Peak MB of each': each(centre.managers.map((manager) => manager.peakMb)),
  };
  await centre.stop();
  return figures;
}

export default async function managers({ quick }) {
  const interfaces = quick ? 2_000 : 10_000;
  const columns = {};
  for (const count of [1, 2, 4]) columns[`${count} running`] = await measure(interfaces, count);
  printTable(`Managers that share ${interfaces} interfaces, for ${MINUTES} minutes`, columns);
}

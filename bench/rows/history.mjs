// What the default history takes in Redis once every tier is full, from the frames of a short run.
import { chunkMs } from '../../packages/manager/dist/history/group.js';
import {
  HOUR_MS,
  historySettingsSchema,
  tiersOf,
} from '../../packages/manager/dist/history/settings.js';
import { Centre } from '../harness/centre.mjs';
import { sum } from '../harness/processes.mjs';
import { printTable } from '../harness/report.mjs';
import { POLL_MS } from '../loads/switches.mjs';

const PORTS = 48;
/** Long enough for the detectors to add their bands to the frames. */
const MINUTES = 200;

/** Stores a whole chunk of the largest frame of a tier, which is that of the ports. */
async function bytesPerRow(store, stepMs) {
  const lists = await store.keys(`netverdict:history:*:${stepMs / 1_000}:*`);
  const frames = await Promise.all(lists.map((list) => store.lindexBuffer(list, -1)));
  const [largest] = frames.sort((a, b) => b.length - a.length);
  const count = chunkMs(stepMs) / (stepMs || POLL_MS);
  await store.del('chunk');
  await store.rpush('chunk', ...Array(count).fill(largest));
  return (await store.memory('USAGE', 'chunk', 'SAMPLES', 0)) / count / PORTS;
}

export default async function history() {
  const centre = await Centre.start({ interfaces: PORTS, minutes: MINUTES, speed: 1 });
  await centre.play(MINUTES, Infinity);
  const columns = {};
  for (const { step, keep } of tiersOf(historySettingsSchema.parse({}))) {
    // No day ends within the run. A day's row has the same columns as an hour's.
    const bytes = await bytesPerRow(centre.store, Math.min(step, HOUR_MS));
    const rows = (keep + chunkMs(step) / 2) / (step || POLL_MS);
    const figures = { 'Bytes a row': bytes, Rows: rows, 'kB an interface': (bytes * rows) / 1e3 };
    columns[step === 0 ? 'raw' : `${step / 60_000} min`] = figures;
  }
  const total = sum(Object.values(columns).map((figures) => figures['kB an interface']));
  printTable('History by tier, when full', { ...columns, all: { 'kB an interface': total } });
  await centre.stop();
}

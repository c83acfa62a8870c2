// Real traffic series without labels, and seeded faults to put into them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const WEEK_MS = 604_800_000;
const WARM_UP_MS = WEEK_MS;
const FAULTS_PER_RUN = 20;
const FAULT_SAMPLES = 6;
const DEADLINE_SAMPLES = 3;

export function parseRows(text) {
  return text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
}

/** The ISP link, and the flows, packets and bytes of one CESNET address. */
export function trafficSeries(folder) {
  const read = (file) => parseRows(readFileSync(join(folder, file), 'utf8'));
  const bits = read('isp/transatlantic-link-5min.txt').map(Number);
  const ispTimesMs = bits.map((_, row) => Date.UTC(2005, 5, 7, 6, 57) + row * 300_000);
  const hours = read('cesnet/ip-103-hourly.csv').slice(1);
  const timesMs = hours.map(([hour]) => Date.UTC(2023, 9, 9) + hour * 3_600_000);
  return [
    { name: 'ISP', timesMs: ispTimesMs, values: bits },
    ...['flows', 'packets', 'bytes'].map((name, column) => ({
      name: `CESNET ${name}`,
      timesMs,
      values: hours.map((row) => Number(row[column + 1])),
    })),
  ];
}

function firstWarmRow({ timesMs }) {
  return timesMs.findIndex((timeMs) => timeMs >= timesMs[0] + WARM_UP_MS);
}

/** `detect(timesMs, values)` gives the rows with an alarm. */
export function alarmsPerWeek(series, detect) {
  const { timesMs, values } = series;
  const first = firstWarmRow(series);
  const alarms = detect(timesMs, values).filter((row) => row >= first);
  return (alarms.length * WEEK_MS) / (timesMs.at(-1) - timesMs[first]);
}

/** The share of faults, each multiplying the traffic by `factor`, that are told in time. */
export function shareCaught(series, detect, factor, seeds) {
  const first = firstWarmRow(series);
  const spacing = Math.floor((series.values.length - first) / FAULTS_PER_RUN);
  const caught = seeds.flatMap((seed) => {
    let state = 1_000_003 * seed;
    const starts = Array.from({ length: FAULTS_PER_RUN }, (_, index) => {
      state = (48_271 * state) % 2_147_483_647;
      return first + index * spacing + (state % Math.floor(0.8 * spacing));
    });
    const within = (start, samples) => (row) => row >= start && row < start + samples;
    const faulty = (row) => starts.some((start) => within(start, FAULT_SAMPLES)(row));
    const values = series.values.map((value, row) => (faulty(row) ? factor * value : value));
    const alarms = detect(series.timesMs, values);
    return starts.map((start) => alarms.some(within(start, DEADLINE_SAMPLES)));
  });
  return caught.filter(Boolean).length / caught.length;
}

// Alarms on real traffic, seeded floods and outages, and a router's labelled shutdowns.
// Usage: node bench/detectors/traffic.mjs SERIES_FOLDER [method...]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { detectorWith } from '../../test/anomalies/testing/alarm-rows.mjs';
import {
  alarmsPerWeek,
  parseRows,
  shareCaught,
  trafficSeries,
} from '../../test/anomalies/testing/traffic.mjs';

const [folder, ...named] = process.argv.slice(2);
const FACTORS = [2, 3, 5, 10, 0.1, 0];
const SEEDS = [21, 22, 23, 24, 25];
const EVENT_DEADLINE_MS = 60_000;
const MANAGER_FLOOR_BPS = 1e6;

function reportTraffic(method, factors, seeds) {
  const detect = detectorWith({ method });
  return trafficSeries(folder).map((series) => {
    const percent = (factor) => Math.round(100 * shareCaught(series, detect, factor, seeds));
    const caught = factors.map((factor) => [`x${factor} %`, percent(factor)]);
    const perWeek = Number(alarmsPerWeek(series, detect).toFixed(1));
    return { method, series: series.name, perWeek, ...Object.fromEntries(caught) };
  });
}

/** Bit rates in both directions of each interface. */
function routerSeries() {
  const packed = readFileSync(join(folder, 'cisco-telemetry/leaf7-generic-counters.csv.gz'));
  const [header, ...rows] = parseRows(gunzipSync(packed).toString());
  const port = header.indexOf('interface-name');
  return [...new Set(rows.map((row) => row[port]))].flatMap((name) => {
    const own = rows.filter((row) => row[port] === name);
    const timesMs = own.map(([time]) => Date.parse(time));
    return ['bytes-received', 'bytes-sent'].map((counter) => {
      const counts = own.map((row) => Number(row[header.indexOf(counter)]));
      const rate = (count, row) =>
        (8_000 * (count - counts[row - 1])) / (timesMs[row] - timesMs[row - 1]);
      return { timesMs, values: counts.map(rate) };
    });
  });
}

function reportRouter() {
  const detect = detectorWith({ floors: [MANAGER_FLOOR_BPS] });
  const all = routerSeries();
  const alarmsMs = all.flatMap(({ timesMs, values }) =>
    detect(timesMs, values).map((row) => timesMs[row]),
  );
  const events = parseRows(readFileSync(join(folder, 'cisco-telemetry/events.csv'), 'utf8'))
    .filter(([, event]) => /_(bfd|interface)$|_stopped$/.test(event))
    .map(([seconds, event]) => ({ event, timeMs: 1_000 * seconds }));
  const follows = (alarmMs, { timeMs }) =>
    alarmMs >= timeMs && alarmMs < timeMs + EVENT_DEADLINE_MS;
  console.table(
    events.map((event) => {
      const delays = alarmsMs.filter((ms) => follows(ms, event)).map((ms) => ms - event.timeMs);
      const minute = Math.round((event.timeMs - all[0].timesMs[0]) / 60_000);
      const firstAfterSeconds = delays.length > 0 ? Math.round(Math.min(...delays) / 1_000) : null;
      return { event: event.event, minute, alarms: delays.length, firstAfterSeconds };
    }),
  );
  const others = alarmsMs.filter((ms) => !events.some((event) => follows(ms, event)));
  console.log(`${others.length} other alarms in ${all.length} series`);
}

if (named.length > 0) {
  console.table(named.flatMap((method) => reportTraffic(method, [5], SEEDS.slice(0, 1))));
} else {
  console.table(reportTraffic('novelty', FACTORS, SEEDS));
  reportRouter();
}

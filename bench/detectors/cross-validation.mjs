// Chooses the default detector's parameters on half of the NAB files and scores on the other half.
// Then scores the defaults on altered copies of the files.
// Usage: node bench/detectors/cross-validation.mjs SERIES_FOLDER
import { join } from 'node:path';
import { readLabels } from '../../packages/cli/dist/commands/detect/read-labels.js';
import { readSeries } from '../../packages/cli/dist/commands/detect/read-series.js';
import { scoreSeries, totalScore } from '../../packages/detectors/dist/index.js';
import { detectorWith } from '../../test/anomalies/testing/alarm-rows.mjs';

const SPLITS = 200;
const folder = join(process.argv[2], 'nab');
const format = { timeZone: 'UTC' };
const files = [...readLabels(join(folder, 'combined_windows.json'), format)].map(
  ([name, windows]) => ({ windows, ...readSeries(join(folder, name), format) }),
);

const grid = [0.5, 1, 2].flatMap((margin) =>
  [1.4, 1.8, 2.5].flatMap((ratio) =>
    [40, 120, 240].map((refractory) => ({ margin, ratio, refractory })),
  ),
);
const scores = grid.map((parameters) => {
  const detect = detectorWith({ parameters });
  return files.map(({ timesMs, columns, windows }) =>
    scoreSeries(timesMs, detect(timesMs, columns[0]), windows),
  );
});

let seed = 1;
function random() {
  seed = (48_271 * seed) % 2_147_483_647;
  return seed;
}

function nabOf(perFile, indexes) {
  return totalScore(indexes.map((index) => perFile[index])).nab;
}

const splits = Array.from({ length: SPLITS }, () => {
  const keys = files.map(random);
  const order = [...files.keys()].sort((a, b) => keys[a] - keys[b]);
  const [tuning, heldOut] = [order.slice(0, order.length / 2), order.slice(order.length / 2)];
  const [best] = scores.toSorted((a, b) => nabOf(b, tuning) - nabOf(a, tuning));
  return { tuning: nabOf(best, tuning), heldOut: nabOf(best, heldOut) };
});

function spread(name, values) {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (share) => Number(sorted[Math.round(share * (sorted.length - 1))].toFixed(1));
  return { name, lowest: at(0), '5%': at(0.05), median: at(0.5), highest: at(1) };
}

console.table([
  spread(
    `all files, ${grid.length} settings`,
    scores.map((each) => totalScore(each).nab),
  ),
  spread(
    'best setting, on its tuning half',
    splits.map(({ tuning }) => tuning),
  ),
  spread(
    'that setting, on the other half',
    splits.map(({ heldOut }) => heldOut),
  ),
]);

const keeping = (isKept) => (file) => ({
  ...file,
  timesMs: file.timesMs.filter((_, row) => isKept(row)),
  columns: [file.columns[0].filter((_, row) => isKept(row))],
});

function backwards({ timesMs, columns, windows }) {
  const mirror = (timeMs) => timesMs[0] + timesMs.at(-1) - timeMs;
  return {
    timesMs: timesMs.map(mirror).reverse(),
    columns: [columns[0].toReversed()],
    windows: windows.map((window) => window.map(mirror).reverse()).reverse(),
  };
}

const ALTERATIONS = {
  'started 101 rows later': keeping((row) => row >= 101),
  'every second row': keeping((row) => row % 2 === 0),
  backwards,
};
const detect = detectorWith();
console.table(
  Object.entries(ALTERATIONS).map(([name, alter]) => {
    const perFile = files.map(alter).map(({ timesMs, columns, windows }) => {
      return scoreSeries(timesMs, detect(timesMs, columns[0]), windows);
    });
    return { name, nab: Number(totalScore(perFile).nab.toFixed(1)) };
  }),
);

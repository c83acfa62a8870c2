import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import {
  entropyReplay,
  forecastOf,
  halfWidthOf,
  run,
} from '../../packages/detectors/src/testing/series.ts';
import { needsPrograms, tempDir } from '../kit/index.ts';

const STEP_SECONDS = 300;
const START_SECONDS = 1_767_571_200;
const ARCHIVES = [
  'RRA:HWPREDICT:4000:0.01:0.0035:288:2',
  'RRA:SEASONAL:288:0.01:1:smoothing-window=0',
  'RRA:DEVSEASONAL:288:0.01:1:smoothing-window=0',
  'RRA:DEVPREDICT:4000:3',
  'RRA:FAILURES:4000:7:9:3',
];

test.runIf(needsPrograms('rrdtool'))('Holt-Winters agrees with rrdtool in every bin', () => {
  const values = entropyReplay();
  const secondsOf = (row: number) => START_SECONDS + row * STEP_SECONDS;
  const place = { cwd: tempDir(), env: { ...process.env, LC_ALL: 'C' }, encoding: 'utf8' } as const;
  const rrdtool = (command: string) =>
    execFileSync('rrdtool', ['-'], { input: `${command}\n`, ...place });
  rrdtool(
    `create s.rrd -b ${secondsOf(-1)} -s ${STEP_SECONDS} DS:x:GAUGE:600:U:U ${ARCHIVES.join(' ')}`,
  );
  rrdtool(values.map((value, row) => `update s.rrd ${secondsOf(row)}:${value}`).join('\n'));
  const judgedRows = [...values.keys()].slice(2 * 288);
  const fetch = (archive: string) => {
    const text = rrdtool(
      `fetch s.rrd ${archive} -s ${secondsOf(-1)} -e ${secondsOf(values.length)}`,
    );
    const cells = [...text.matchAll(/^(\d+): (\S+)/gm)];
    const byTime = new Map(cells.map(([, seconds, value]) => [Number(seconds), Number(value)]));
    return judgedRows.map((row) => byTime.get(secondsOf(row))!);
  };

  const parameters = { profile: 'rrdtool' };
  const all = run({ method: 'holt-winters', intervalMs: 1_000 * STEP_SECONDS, parameters }, values);
  const ours = judgedRows.map((row) => all[row]!);
  const largestGap = (first: number[], second: number[]) =>
    Math.max(...first.map((value, row) => Math.abs(value - second[row]!)));
  expect(largestGap(fetch('HWPREDICT'), ours.map(forecastOf))).toBeLessThan(1e-9);
  // A band is never narrower than a millionth of the forecast, which rrdtool's can be.
  const halfWidths = fetch('DEVPREDICT').map((deviation, row) =>
    Math.max(2 * deviation, 1e-6 * forecastOf(ours[row]!)),
  );
  expect(largestGap(halfWidths, ours.map(halfWidthOf))).toBeLessThan(1e-9);
  expect(ours.map(({ status }) => Number(status === 'anomalous'))).toEqual(fetch('FAILURES'));
});

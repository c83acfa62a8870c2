import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, tempDir, tempFile } from '../kit/index.ts';

const timeOf = (row: number) => new Date(Date.UTC(2026, 0, 5, 0, 5 * row)).toISOString();
const valueAt = (row: number) =>
  row === 20 ? '' : (row >= 300 && row < 305 ? 900 : 100) + (row % 3);
const ROWS = Array.from({ length: 400 }, (_, row) => `${timeOf(row)},${valueAt(row)}`);
const CSV = ['timestamp,value', ...ROWS].join('\n');

test('detect --json gives one row for each, and the alarm in words', async () => {
  const rows = JSON.parse((await runCli(['detect', tempFile('a.csv', CSV), '--json'])).stdout);
  expect(rows).toHaveLength(400);
  expect(rows[20]).toEqual({ timestamp: timeOf(20), value: null, score: 0, alarm: false });
  expect(rows.filter(({ alarm }) => alarm)).toMatchObject([
    { timestamp: timeOf(300), value: 900, explanation: expect.stringMatching(/is 900, expected/) },
  ]);
});

test('detect prints a table or CSV, and plots with names kept as text', async () => {
  const [file, plot] = [tempFile('<b>&.csv', CSV), join(tempDir(), 'plot.html')];
  const table = await runCli(['detect', file, '--plot', plot]);
  expect(table.stdout).toMatch(/\(surge\)\nnovelty: 1 alarm in 400 rows/);
  const page = readFileSync(plot, 'utf8');
  expect([page.match(/<circle/g)?.length, page.includes('<b>')]).toEqual([1, false]);

  const flags = ['--detector', 'ewma', '--set', 'violations=2', '--csv'];
  const lines = (await runCli(['detect', file, ...flags])).stdout.split('\n');
  expect(lines.filter((line) => line.includes(',true,'))).toEqual([lines[302]]);
});

test.each([
  [['--set', 'alpha=1'], /novelty has learn, margin/],
  [['--time-zone', 'Mars'], /unknown time zone Mars/],
])('detect %j exits 2', async (flags, message) => {
  const result = await runCli(['detect', tempFile('a.csv', CSV), '--json', ...flags]);
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('evaluate scores the files that the labels name', async () => {
  const windows = [
    [timeOf(300), timeOf(320)],
    [timeOf(100), timeOf(120)],
  ];
  const labels = tempFile('labels.json', JSON.stringify({ 'a.csv': windows }));
  writeFileSync(join(labels, '../a.csv'), CSV);
  expect(JSON.parse((await runCli(['evaluate', labels, '--json'])).stdout)).toMatchObject([
    { detector: 'novelty', nab: 50, precision: 1, recall: 0.5, medianDelaySeconds: 0 },
  ]);
});

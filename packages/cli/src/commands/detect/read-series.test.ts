import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@netverdict/proto';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { readLabels } from './read-labels.ts';
import { type ReadOptions, readSeries } from './read-series.ts';

const folder = mkdtempSync(join(tmpdir(), 'series-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer, options: Partial<ReadOptions> = {}) {
  writeFileSync(join(folder, 's.csv'), content);
  return readSeries(join(folder, 's.csv'), { timeZone: 'UTC', ...options });
}

const [FIRST, SECOND] = ['2026-01-13 13:00:00', '2026-01-13 13:05:00'];
const CLEAN = `timestamp,value\n${FIRST},1234.5\n${SECOND},7\n`;
const EXPECTED = { timesMs: [1_768_309_200_000, 1_768_309_500_000], columns: [[1_234.5, 7]] };

test.each([
  ['as it is', CLEAN],
  ['UTF-16 with CRLF', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['no header', CLEAN.replace(/.*\n/, '')],
  ['a title, blank rows and a comment', `Uplink, 2026\n,\n\n# raw\n${CLEAN}\n,\n`],
  ['semicolons and decimal commas', `Zeit;Wert\n${FIRST};1.234,5\n${SECOND};7`],
  ['a declared separator', `sep=|\n${CLEAN.replaceAll(',', '|')}`],
  ['tabs, and columns swapped', ` Value \tTime Stamp\n1 234,5\t${FIRST}\n7\t${SECOND}`],
  ['quotes and grouping', `"timestamp","value",\n"${FIRST}","1,234.5",\n"${SECOND}", "7",`],
  ['date and time apart', 'Date,Time,Port,Value\n1/13/26,1:00 PM,a,1234.5\n1/13/26,1:05 PM,a,7'],
])('%s', (_, content) => {
  expect(read(content)).toMatchObject({ ...EXPECTED, timestamps: [FIRST, SECOND] });
});

test.each([
  ['2026-01-13T13:00:00Z', '2026-01-13T14:05:00.000+01:00'],
  ['13.01.2026 13:00', '13.1.2026 13:05'],
  ['13/01/2026 13:00:00', '13/01/2026 13:05:00'],
  ['2026/1/13 13:00', '2026年1月13日 13:05'],
  ['13-Jan-26 13:00', 'January 13, 2026 1:05 pm'],
  ['Tue, 13 Jan 2026 13:00:00 GMT', '20260113T130500Z'],
  ['1768309200', '1768309500'],
  ['1768309200000', '1768309500000'],
  ['46035.5416667', '46035.5451389'],
])('times such as %s and %s', (first, second) => {
  expect(read(`timestamp;value\n${first};1234.5\n${second};7`)).toMatchObject(EXPECTED);
});

test('options settle what the file does not say', () => {
  const options = { timeZone: 'Europe/Prague', dateOrder: 'day-first', decimal: 'comma' } as const;
  const { timesMs, columns } = read('time;a;b\n01/07/2026 12:00;1;1,234', {
    ...options,
    columns: ['B'],
  });
  expect([timesMs, columns]).toEqual([[Date.UTC(2026, 6, 1, 10)], [[1.234]]]);
  expect(read('5\n6\n', { intervalMs: 10 })).toMatchObject({ timesMs: [0, 10], columns: [[5, 6]] });
});

test('a missing value is unknown, not zero', () => {
  expect(read('1,\n2,NaN\n3,#N/A\n4,0').columns).toEqual([[Number.NaN, Number.NaN, Number.NaN, 0]]);
});

test.each([
  ['', /no rows/],
  ['timestamp,value\n', /no rows/],
  [`${CLEAN}\n2026-01-14 00:00:00,lots`, /s.csv:5: "lots" is not a number/],
  [`${CLEAN}2026-02-30 00:00:00,1`, /s.csv:4: .* is not a time/],
  [`${CLEAN}2026-01-14 00:00:00,1,5`, /s.csv:4: more than 2 cells/],
  ['timestamp,value\n01/02/2026,1', /s.csv:2: .* --date-order/],
  ['timestamp;value\n1;1,234', /s.csv:2: .* --decimal/],
  ['timestamp,in,out\n1,2,3', /--column; it has "timestamp", "in", "out"/],
  ['3,1\n2,1\n1,1', /oldest first/],
  [`1,"2\n`, /Quote Not Closed/],
  [','.repeat(2_000), /limit of 1000 columns/],
])('%j is refused', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('any text gives a series or an input error', () => {
  const piece = fc.constantFrom(
    ...'1 20 . , ; " \n \n - : / e time value Jan 2026-01-13'.split(' '),
  );
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    try {
      return read(pieces.join(''), { intervalMs: 1 }).timesMs.every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 10, numRuns: 300 });
});

test('labels take the spellings of a series, and name the line of a wrong one', () => {
  const labels = (text: string) => {
    writeFileSync(join(folder, 'l.yaml'), text);
    return readLabels(join(folder, 'l.yaml'), { timeZone: 'UTC' }).get('s.csv');
  };
  expect(labels('s.csv: [[13/01/2026 13:00, 13/01/2026 13:05]]')).toEqual([EXPECTED.timesMs]);
  expect(() => labels('s.csv:\n- [01/02/2026, 03/02/2026]')).toThrow(/l\.yaml:2:.*--date-order/);
  expect(() => labels(`s.csv:\n- [${SECOND}, ${FIRST}]`)).toThrow('ends before it starts');
});

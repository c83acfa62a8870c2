import iconv from 'iconv-lite';
import { afterEach, expect, test, vi } from 'vitest';
import { decodeText } from './decode-text.ts';

const STRAY = Buffer.from([0xe9]);
const decode = (...parts: (string | Buffer)[]) =>
  decodeText('a.csv', Buffer.concat(parts.map((part) => Buffer.from(part))));

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test('Western text in a code page is read, with a warning', () => {
  const warn = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const text = 'name\nBüro – Größe, informações';
  expect(decode(iconv.encode(text, 'windows-1252'))).toBe(text);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('a.csv:2: not UTF-8'));
});

test('another script in a comment does no harm', () => {
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(decode(iconv.encode('# Москва\nname', 'windows-1251'))).toMatch(/^# .*\nname$/);
});

test.each([
  ['windows-1251', 'Москва'],
  ['gbk', '北京机房'],
  ['shift_jis', '東京ルータ'],
  ['euc-kr', '서울지사'],
])('%s is refused until it is named', (encoding, text) => {
  const bytes = iconv.encode(`name\n${text}`, encoding);
  expect(() => decode(bytes)).toThrow(/^a\.csv:2: .*NETVERDICT_ENCODING/);
  vi.stubEnv('NETVERDICT_ENCODING', encoding);
  expect(decode(bytes)).toBe(`name\n${text}`);
});

test.each([
  [['Büro\nhall\ncaf', STRAY], 'a.csv:3: a byte here is not UTF-8'],
  [['\ufeffhall\ncaf', STRAY], 'a.csv:2: a byte here is not UTF-8'],
  [['Büro\n', STRAY, 't', STRAY], 'a.csv:2: neither UTF-8 nor'],
  [['name\na\0b'], 'a.csv:2: a NUL byte'],
  [['PK\x03\x04'], 'save a sheet as CSV'],
])('%j is refused', (parts, message) => {
  expect(() => decode(...parts)).toThrow(message);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { needsPrograms } from '../kit/index.ts';
import { FIXTURE } from './fixture.ts';
import { schemaPromises } from './schema-promises.ts';
import { readSurface } from './surface.ts';

test.runIf(needsPrograms('redis-server'))('every recorded promise is kept', async () => {
  const recorded = readFileSync(join(FIXTURE, 'surface.txt'), 'utf8').trim().split('\n');
  const current = new Set(await readSurface());
  const broken = recorded.filter((promise) => !current.has(promise));
  expect(broken, 'see "Compatibility" in docs/contributing.md').toEqual([]);
});

const port = { type: 'integer', default: 161 };
test.each([
  ['an optional key', { properties: { port, host: { type: 'string' } } }, false],
  ['a required key', { properties: { port, host: { type: 'string' } }, required: ['host'] }, true],
  ['a removed key', { properties: {} }, true],
  ['another default', { properties: { port: { ...port, default: 162 } } }, true],
  ['another type', { properties: { port: { ...port, type: 'string' } } }, true],
])('%s: %j breaks a promise: %s', (_change, after, breaks) => {
  const kept = new Set(schemaPromises('config', after, 'input'));
  const before = [...schemaPromises('config', { properties: { port } }, 'input')];
  expect(before.some((promise) => !kept.has(promise))).toBe(breaks);
});

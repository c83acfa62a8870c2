import { expect, test } from 'vitest';
import { Resolutions } from './resolutions.ts';

const [FIRST, SECOND] = ['02:00:00:00:00:01', '02:00:00:00:00:02'];

test('a watched address is told when it is new, when it changes, and now and then', () => {
  const resolutions = new Resolutions(['192.0.2.1']);
  const table = new Map([
    ['192.0.2.1', FIRST],
    ['192.0.2.9', SECOND],
  ]);
  expect(resolutions.news(table)).toEqual([{ ip: '192.0.2.1', mac: FIRST }]);
  expect(resolutions.news(table)).toEqual([]);
  table.set('192.0.2.1', SECOND);
  const changed = { ip: '192.0.2.1', mac: SECOND };
  expect(resolutions.news(table)).toEqual([changed]);
  expect(Array.from({ length: 100 }, () => resolutions.news(table)).flat()).toEqual([changed]);
});

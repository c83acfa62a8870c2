import { expect, test } from 'vitest';
import { runScenario } from './player.ts';
import { parseScenario } from './scenario.ts';

const BASE = { devices: ['a', 'b'], links: [['a', 'b']], agents: [{ name: 'p1', at: 'a' }] };
const parse = (change: object) => parseScenario(JSON.stringify({ ...BASE, ...change }), 's.json');

test.each([
  [{ devices: ['a', 'b', 'a'] }, 'devices[2]: "a" is listed twice'],
  [{ links: [['a', 'x']] }, 'links[0][1]: there is no device named "x"'],
  [{ links: [['a']] }, 'links[0]: expected two devices'],
  [{ agents: [] }, 'agents: name at least one agent'],
  [{ events: [{ at: 1, device: 'a' }] }, 'events[0]: an event has exactly one of reachable'],
  [{ events: [{ at: 1, device: 'a', up: false }] }, 'up goes with device, interface; or with link'],
  [{ events: [{ at: 1, link: ['a', 'a'], up: false }] }, 'events[0].link: there is no such link'],
  [{ events: [{ at: -1, device: 'a', reachable: false }] }, 'events[0].at: '],
  [{ untill: 5 }, 'until'],
  [{ start: '01/02/2026' }, 'start: expected a time such as'],
  [{ start: '2026-02-30' }, 'start: expected a time such as'],
  [{ devices: ['a', 'b', 'é'], links: [['a', 'e\u0301']] }, '"é" looks the same'],
])('%j is refused', (change, message) => {
  expect(() => parse(change)).toThrow(message);
});

test.each(['2026-01-05 10:00', '2026-01-05T11:00:00+0100', '2026-01-05 10:00:00Z'])(
  'it may start at %s',
  (start) => expect(parse({ start }).start).toBe('2026-01-05T10:00:00.000Z'),
);

test('a file too large for the YAML reader is refused without it', () => {
  const description = ' '.repeat(17 * 1024 * 1024);
  expect(() => parse({ description, until: 'x' })).toThrow('s.json: until: expected a time');
  expect(() => parseScenario(`devices: []${description}`, 's.yaml')).toThrow('must be JSON');
});

test('names may be numbers, and are kept as typed', () => {
  const text = `
devices: [0, 007, 1.10]
links: [[0, 007], [007, 1.10], [0, 0]]
agents: [{ name: 1, at: 0 }]
events: [{ at: 5, device: 007, reachable: false }, { at: 5, device: 1.10, reachable: false }]`;
  expect(runScenario(parseScenario(text, 's.yaml')).incidents).toMatchObject([
    { cause: { device: '007' }, affected: ['1.10'] },
  ]);
});

test('metrics hold until they change, and go through the built-in rules', () => {
  const disk = { device: 'b', type: 'storage', name: '/var' };
  const events = [
    { at: 0, ...disk, metrics: { usedPercent: 97, sizeBytes: 1e9 } },
    { at: 7_200, ...disk, metrics: { usedPercent: 40, sizeBytes: 1e9 } },
  ];
  const { incidents } = runScenario(parse({ events, start: '2026-01-05T10:00:00Z', until: 9_000 }));
  expect(incidents).toMatchObject([
    { cause: { device: 'b' }, clearedAt: expect.stringContaining('2026-01-05T12:') },
  ]);
});

test('too many samples are refused before the first, and metrics that ended do not count', () => {
  const events = [{ at: 0, segment: 'users', metrics: { pps: 1 } }];
  const until = 366 * 86_400;
  expect(() => runScenario(parse({ events, until }))).toThrow('over 5000000 samples');
  events.push({ at: 60, segment: 'users', metrics: {} });
  expect(runScenario(parse({ events, until })).incidents).toEqual([]);
});

import type { Severity } from '@netverdict/proto';
import { expect, test } from 'vitest';
import { Harness } from '../testing/harness.ts';

/** A stage that takes one alarm a second, and has just taken one. */
function busy(queue = 1_000) {
  return new Harness({ overload: { perSecond: 1, queue } }).at(20).report('first', 'x');
}

const order = ({ pages }: Harness) => pages.slice(1).map((page) => page.split(' ')[2]);

test.each<[Severity, number, Severity, number, string]>([
  ['major', 0, 'minor', 16, 'one'],
  ['minor', 16, 'major', 0, 'two'],
  ['minor', 0, 'minor', 16, 'one'],
  ['minor', 16, 'minor', 0, 'two'],
  ['minor', 0, 'major', 0, 'two'],
  ['minor', 0, 'minor', 0, 'one'],
  ['minor', 0, 'major', 16, 'two'],
])('of %s at %i s and %s at %i s, %s goes first', (first, firstAt, second, secondAt, chosen) => {
  const harness = busy().report('one', 'a', { severity: first, sinceMs: firstAt * 1_000 });
  harness.report('two', 'b', { severity: second, sinceMs: secondAt * 1_000 });
  expect(order(harness.at(21))).toEqual([chosen]);
});

test.each([
  [29, 'fresh'],
  [65, 'waited'],
])('after %i s of waiting behind worse ones, a minor and a new major: %s', (seconds, chosen) => {
  const harness = busy().report('waited', 'a', { severity: 'minor' });
  for (let n = 1; n < seconds; n++)
    harness.report('worse', `c${n}`, { severity: 'critical', sinceMs: 0 });
  harness.at(19 + seconds).report('fresh', 'b');
  expect(order(harness.at(20 + seconds)).at(-1)).toBe(chosen);
});

test('a full queue parks its newest mild alarm, throttles the source, and loses nothing', () => {
  const harness = busy(3);
  for (const kind of ['m1', 'm2', 'm3']) harness.report(kind, 'noisy', { severity: 'minor' });
  harness.report('worst', 'b', { severity: 'critical' });
  expect([...harness.read('alarms.parked').keys()]).toEqual(['m3 noisy']);
  harness.report('m4', 'noisy').restart();
  expect(harness.read('alarms.queue-status').get('')).toMatchObject({
    queued: 3,
    parked: 2,
    throttled: { source: 'noisy' },
  });
  expect(order(harness.at(100))).toEqual(['worst', 'm1', 'm4', 'm2', 'm3']);
  expect(harness.read('alarms.queue-status').get('')).toMatchObject({ queued: 0, throttled: null });
});

test('clears and changes never wait, and a clear cancels what does', () => {
  const harness = busy().report('gone', 'a').withdraw('gone', 'a');
  harness.report('first', 'x', { severity: 'critical' }).withdraw('first', 'x');
  expect(harness.at(100).pages).toEqual([
    '20 opened first',
    '20 updated first',
    '30 cleared first',
  ]);
});

test('10,000 faults at once all get their incident, and a long overload shows', () => {
  const harness = new Harness({ overload: { perSecond: 500 }, log: { capacity: 20_000 } });
  for (let n = 0; n < 10_000; n++) harness.report('node-down', `host-${n}`);
  expect(harness.open).toHaveLength(500);
  expect(harness.at(12).open.filter(({ cause }) => cause.kind === 'alarm-overload')).toHaveLength(
    1,
  );
  expect(harness.at(30).open).toHaveLength(10_000);
});

import { expect, test } from 'vitest';
import { movableClock } from '../testing/fake-engine.ts';
import { Timeliness } from './timeliness.ts';

function sender(polled = {}) {
  const timeliness = new Timeliness(polled);
  return (boots: number, seconds: number, engineId = 'aa') =>
    timeliness.fitsSendersClock({ engineId, boots, seconds });
}

test('a trap turns stale as time passes, unless its sender keeps no clock', () => {
  const [skip, fits] = [movableClock(), sender()];
  expect([fits(3, 1_000), fits(0, 0, 'bb')]).toEqual([true, true]);
  skip(140);
  expect(fits(3, 1_000)).toBe(true);
  skip(20);
  expect([fits(3, 1_000), fits(3, 1_160), fits(0, 0, 'bb')]).toEqual([false, true, true]);
});

test('a boot count that has reached its end is refused', () => {
  expect(sender()(2 ** 31 - 1, 5)).toBe(false);
});

test('a restart that the sender did not count is taken once a poll has seen it', () => {
  const polled = { startedAtMs: performance.now() - 1e6 };
  const [skip, fits] = [movableClock(), sender(polled)];
  fits(3, 1_000);
  skip(60);
  expect(fits(1, 10)).toBe(false);
  polled.startedAtMs = performance.now() - 10_000;
  expect(fits(1, 10)).toBe(true);
});

test('a copy is known for as long as its time could pass', () => {
  const [skip, timeliness] = [movableClock(), new Timeliness(undefined)];
  const isCopy = (text: string) => timeliness.isCopy(Buffer.from(text));
  expect([isCopy('one'), isCopy('two'), isCopy('one')]).toEqual([false, false, true]);
  skip(290);
  expect(isCopy('one')).toBe(true);
  skip(20);
  expect(isCopy('one')).toBe(false);
});

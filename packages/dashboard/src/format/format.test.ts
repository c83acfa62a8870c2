import { expect, test } from 'vitest';
import { formatAvailability, formatMetric } from './numbers.ts';
import { formatDuration } from './time.ts';

test.each([
  ['inBps', 0, '0 bit/s'],
  ['inBps', 999_900, '1 Mbit/s'],
  ['bps', 12_345_678_900, '12.3 Gbit/s'],
  ['broadcastPps', 2_996.4, '2,996/s'],
  ['lossPercent', 0.0001, '<0.01%'],
  ['rttMs', 0.06251, '0.0625 ms'],
  ['cpuPercent', null, '–'],
])('%s of %d reads %s', (metric, value, text) => {
  expect(formatMetric(metric, value)).toBe(text);
});

test('an outage never rounds to full availability', () => {
  expect([99.99999, 99.9, 100].map(formatAvailability)).toEqual(['99.999%', '99.9%', '100%']);
});

test('durations keep two units at most, and a clock that is behind shows none below zero', () => {
  const texts = [-5_000, 59_999, 3_600_000, 3_900_000, 187_200_000].map(formatDuration);
  expect(texts).toEqual(['0 s', '59 s', '1 h', '1 h 5 min', '2 d 4 h']);
});

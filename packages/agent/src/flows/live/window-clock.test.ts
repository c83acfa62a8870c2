import { expect, it } from 'vitest';
import { WindowClock } from './window-clock.ts';

function startClock() {
  const ends: number[] = [];
  return { ends, clock: new WindowClock(10_000, 1_000, (endMs) => ends.push(endMs)) };
}

it('closes each window once, without drift', () => {
  const { ends, clock } = startClock();
  for (const timeMs of [10_999, 11_040, 10_990, 11_500, 12_300]) clock.advance(timeMs);
  expect(ends).toEqual([11_000, 12_000]);
});

it('invents no empty windows for a time it slept through', () => {
  const { ends, clock } = startClock();
  for (const timeMs of [500_000, 500_500, 501_000]) clock.advance(timeMs);
  expect(ends).toEqual([11_000, 501_000]);
});

it('goes on when the wall clock is set back', () => {
  const { ends, clock } = startClock();
  clock.shift(-5_000);
  clock.advance(6_000);
  expect(ends).toEqual([6_000]);
});

import { expect, test } from 'vitest';
import { run } from '../testing/series.ts';

const method = 'past-weeks';
const WEEK_MS = 604_800_000;

test('the limit is the mean of past weeks plus the tolerance, and only an upper one', () => {
  const judge = (value: number) =>
    run({ method, intervalMs: WEEK_MS }, [1_100, 1_050, 950, 900, value]).at(-1);
  expect(judge(1_060)).toMatchObject({ alarm: false, expected: [0, 1_060] });
  expect(judge(1_061)).toMatchObject({ alarm: true });
  expect(judge(0)).toMatchObject({ alarm: false });
});

test('a surge is kept out of history, but growth is learned', () => {
  const limits = (values: number[]) =>
    run({ method, intervalMs: WEEK_MS, parameters: { weeks: 1 } }, values).map(
      ({ expected }) => expected?.[1],
    );
  expect(limits([100, 500, 100, 100]).at(-1)).toBe(106);
  expect(limits([100, 500, 500, 500])).toEqual([undefined, 106, 106, 530]);
});

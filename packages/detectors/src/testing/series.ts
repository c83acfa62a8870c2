import type { DetectorOptions } from '../detector.ts';
import { type Assessment, Detector } from '../detector.ts';

/** A Monday. */
export const START_MS = Date.UTC(2026, 0, 5);

/** Park and Miller's generator, uniform on 0..1. */
export function uniform(seed = 1): () => number {
  let state = seed;
  return (): number => {
    state = (48_271 * state) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export function gaussian(seed = 1): () => number {
  const next = uniform(seed);
  return (): number => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
}

export function times<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => item(index));
}

export function run(
  options: DetectorOptions,
  samples: readonly (number | number[])[],
  startMs = START_MS,
): Assessment[] {
  const detector = new Detector(options);
  return samples.map((sample, row) => detector.observe(startMs + row * options.intervalMs, sample));
}

export function rowsWhere(results: Assessment[], test: (result: Assessment) => boolean): number[] {
  return results.flatMap((result, row) => (test(result) ? [row] : []));
}

export function alarmRows(results: Assessment[]): number[] {
  return rowsWhere(results, ({ alarm }) => alarm);
}

export function forecastOf({ expected }: Assessment): number {
  return expected ? (expected[0] + expected[1]) / 2 : Number.NaN;
}

export function halfWidthOf({ expected }: Assessment): number {
  return expected ? (expected[1] - expected[0]) / 2 : Number.NaN;
}

/** Eleven days of entropy in five-minute bins, with an attack in bins 2016 to 2253. */
export function entropyReplay(): number[] {
  const next = uniform();
  return times(3_168, (bin) => {
    const attack = bin >= 2_016 && bin < 2_254 ? 0.1 : 0;
    return 0.7 + 0.05 * Math.sin((2 * Math.PI * bin) / 288) + 0.01 * (next() + next() - 1) - attack;
  });
}

/** Two steady windows of ten samples. */
export const STEADY_FIRST = [100, 104, 98, 101, 97, 103, 99, 102, 96, 100];
export const STEADY_SECOND = [101, 97, 103, 100, 98, 104, 99, 96, 102, 100];

import { at, mean, sum, variance } from '../core/numbers.ts';

const MIN_SAMPLES = 240;
const DAYS_FOR_OWN_HOUR = 3;
const DAYS_REMEMBERED = 14;

export interface Moments {
  mean: number;
  variance: number;
}

/** The count, mean and variance of a counter in each hour of the day. */
export interface NormalDay {
  counts: number[];
  means: number[];
  variances: number[];
}

export function createNormalDay(): NormalDay {
  const zeros = (): number[] => new Array(24).fill(0);
  return { counts: zeros(), means: zeros(), variances: zeros() };
}

export function learnNormal(day: NormalDay, hour: number, value: number, perHour: number): void {
  const count = Math.min(at(day.counts, hour) + 1, DAYS_REMEMBERED * perHour);
  const error = value - at(day.means, hour);
  day.counts[hour] = count;
  day.means[hour] = at(day.means, hour) + error / count;
  day.variances[hour] = (1 - 1 / count) * (at(day.variances, hour) + error ** 2 / count);
}

/** The hour's own moments once it has enough days, before that the whole day's. */
export function normalAt(day: NormalDay, hour: number, perHour: number): Moments | undefined {
  const { counts, means, variances } = day;
  const total = sum(counts);
  if (total < MIN_SAMPLES) return undefined;
  if (at(counts, hour) >= DAYS_FOR_OWN_HOUR * perHour) {
    return { mean: at(means, hour), variance: at(variances, hour) };
  }
  const centre = sum(counts.map((count, each) => count * at(means, each))) / total;
  const squares = counts.map(
    (count, each) => count * (at(variances, each) + (at(means, each) - centre) ** 2),
  );
  return { mean: centre, variance: sum(squares) / total };
}

/** The log likelihood ratio of the values' own Gaussian over the normal one. */
export function abnormality(values: readonly number[], normal: Moments, noise: number): number {
  const own = variance(values) + noise ** 2;
  const usual = normal.variance + noise ** 2;
  const shift = (mean(values) - normal.mean) ** 2;
  return (values.length / 2) * (Math.log(usual / own) + (own + shift) / usual - 1);
}

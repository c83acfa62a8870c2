/** Reads an element whose index is known to be in range; NaN, as for missing data, if not. */
export function at(values: ArrayLike<number>, index: number): number {
  return values[index] ?? Number.NaN;
}

/** The same as `at`. A reader that meets only one kind of array is compiled to a plain load. */
export function at32(values: Float32Array, index: number): number {
  return values[index] ?? Number.NaN;
}

export function at64(values: Float64Array, index: number): number {
  return values[index] ?? Number.NaN;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** Moves `from` a share `weight` of the way to `to`. An unknown start jumps there. */
export function blend(from: number, to: number, weight: number): number {
  return Number.isNaN(from) ? to : from + weight * (to - from);
}

/** The configured floor, raised above rounding error so that a constant series has a band. */
export function resolution(floor: number, level: number): number {
  return Math.max(floor, Math.abs(level) * 1e-6, 1e-12);
}

/** Up to this length, sorting by insertion is several times faster than the built-in sort. */
const SHORT_LIST = 16;

function insertionSort(values: number[]): void {
  for (let next = 1; next < values.length; next++) {
    const value = at(values, next);
    let gap = next;
    for (; gap > 0 && at(values, gap - 1) > value; gap--) values[gap] = at(values, gap - 1);
    values[gap] = value;
  }
}

/** NaN for no values. It sorts them in place. */
export function median(values: number[]): number {
  if (values.length > SHORT_LIST) values.sort((a, b) => a - b);
  else insertionSort(values);
  return (at(values, (values.length - 1) >> 1) + at(values, values.length >> 1)) / 2;
}

export function sum(values: readonly number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The population covariance of two lists of equal length. */
export function covariance(first: readonly number[], second: readonly number[]): number {
  const firstMean = mean(first);
  const secondMean = mean(second);
  let total = 0;
  for (let index = 0; index < first.length; index++) {
    total += (at(first, index) - firstMean) * (at(second, index) - secondMean);
  }
  return total / first.length;
}

export function variance(values: readonly number[]): number {
  return covariance(values, values);
}

/** The index of the largest value that is not NaN, or 0. */
export function indexOfLargest(values: readonly number[]): number {
  return Math.max(0, values.indexOf(Math.max(...values.filter((value) => !Number.isNaN(value)))));
}

/** Appends to a list that keeps only its last `limit` items. */
export function pushBounded<Item>(items: Item[], item: Item, limit: number): void {
  if (items.push(item) > limit) items.shift();
}

/** A ring of one resource's last samples, as plain data. NaN marks a missing value. */
export interface RecentSamples {
  metrics: readonly string[];
  timesMs: Float64Array;
  /** One row per sample, one column per metric. */
  values: Float32Array;
  /** How many samples were ever added. */
  count: number;
}

export interface RecentSample {
  timeMs: number;
  values: Record<string, number>;
}

/** Starts a ring, with as much of an earlier one as fits its metrics and capacity. */
export function createRecentSamples(
  metrics: readonly string[],
  capacity: number,
  earlier?: RecentSamples,
): RecentSamples {
  if (earlier?.timesMs.length === capacity && earlier.metrics.join() === metrics.join()) {
    return earlier;
  }
  const values = new Float32Array(capacity * metrics.length);
  const recent = { metrics, timesMs: new Float64Array(capacity), values, count: 0 };
  for (const sample of earlier ? lastSamples(earlier, capacity) : []) remember(recent, sample);
  return recent;
}

export function remember(recent: RecentSamples, { timeMs, values }: RecentSample): void {
  const row = recent.count++ % recent.timesMs.length;
  recent.timesMs[row] = timeMs;
  let cell = row * recent.metrics.length;
  for (const metric of recent.metrics) recent.values[cell++] = values[metric] ?? Number.NaN;
}

/** Oldest first. */
export function lastSamples(recent: RecentSamples, limit = Infinity): RecentSample[] {
  const { metrics, timesMs, count } = recent;
  const length = Math.min(limit, count, timesMs.length);
  return Array.from({ length }, (_, index) => {
    const row = (count - length + index) % timesMs.length;
    const cells = metrics.map((metric, column): [string, number] => [
      metric,
      recent.values[row * metrics.length + column] ?? Number.NaN,
    ]);
    const known = cells.filter(([, value]) => !Number.isNaN(value));
    return { timeMs: timesMs[row] ?? 0, values: Object.fromEntries(known) };
  });
}

import type { RecentSample } from './recent-samples.ts';

/**
 * The samples that a resource's detectors took since their last snapshot, as plain data. It is a
 * small fraction of a snapshot, so most checkpoints store only this.
 */
export interface Journal {
  metrics: readonly string[];
  /** For each sample its time, then a value or NaN for each metric. */
  cells: number[];
}

export function addToJournal({ metrics, cells }: Journal, { timeMs, values }: RecentSample): void {
  cells.push(timeMs);
  for (const metric of metrics) cells.push(values[metric] ?? Number.NaN);
}

export function journalEndMs(journal: Journal | undefined): number {
  return journal?.cells.at(-1 - journal.metrics.length) ?? Number.NEGATIVE_INFINITY;
}

/** Oldest first. */
export function* samplesIn({ metrics, cells }: Journal): Generator<RecentSample> {
  for (let cell = 0; cell < cells.length; ) {
    const sample: RecentSample = { timeMs: cells[cell++] ?? 0, values: {} };
    for (const metric of metrics) sample.values[metric] = cells[cell++] ?? Number.NaN;
    yield sample;
  }
}

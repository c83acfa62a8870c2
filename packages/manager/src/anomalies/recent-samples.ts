import { viewOf } from '../bytes.ts';
import type { Sample } from '../pipeline/sample.ts';

const TIME_BYTES = 8;
const VALUE_BYTES = 4;

export type RecentSample = Pick<Sample, 'timeMs' | 'values'>;

/** Samples as plain data. A row is a time, then a 32-bit float or NaN for each metric. */
export interface SampleRows {
  metrics: readonly string[];
  bytes: Uint8Array;
}

export interface SavedRing extends SampleRows {
  /** How many samples were ever added. */
  count: number;
}

function rowBytesOf(metrics: readonly string[]): number {
  return TIME_BYTES + VALUE_BYTES * metrics.length;
}

/** In the order of the rows. Missing values are absent. */
export function samplesIn({ metrics, bytes }: SampleRows): RecentSample[] {
  const view = viewOf(bytes);
  const samples: RecentSample[] = [];
  for (let at = 0; at < bytes.length; ) {
    const sample: RecentSample = { timeMs: view.getFloat64(at, true), values: {} };
    at += TIME_BYTES;
    for (const metric of metrics) {
      const value = view.getFloat32(at, true);
      if (!Number.isNaN(value)) sample.values[metric] = value;
      at += VALUE_BYTES;
    }
    samples.push(sample);
  }
  return samples;
}

export function lastTimeIn({ metrics, bytes }: SampleRows): number {
  if (bytes.length === 0) return Number.NEGATIVE_INFINITY;
  return viewOf(bytes).getFloat64(bytes.length - rowBytesOf(metrics), true);
}

/** The last samples of one resource. */
export class SampleRing {
  count: number;
  readonly #metrics: readonly string[];
  readonly #capacity: number;
  readonly #view: DataView;

  private constructor({ metrics, bytes, count }: SavedRing) {
    this.count = count;
    this.#metrics = metrics;
    this.#capacity = bytes.length / rowBytesOf(metrics);
    this.#view = viewOf(bytes);
  }

  static fits(saved: SavedRing, metrics: readonly string[], capacity: number): boolean {
    const isSameSize = saved.bytes.length === capacity * rowBytesOf(metrics);
    return isSameSize && saved.metrics.join() === metrics.join();
  }

  /** Takes a saved ring over, or as much of it as suits the metrics and the capacity. */
  static create(metrics: readonly string[], capacity: number, saved?: SavedRing): SampleRing {
    if (saved && SampleRing.fits(saved, metrics, capacity)) {
      return new SampleRing({ ...saved, metrics });
    }
    // Nothing is shared, but V8 would collect its whole heap for every 64 MB of ordinary buffers.
    const bytes = new Uint8Array(new SharedArrayBuffer(capacity * rowBytesOf(metrics)));
    const ring = new SampleRing({ metrics, bytes, count: 0 });
    const earlier = saved ? samplesIn(new SampleRing(saved).last(capacity)) : [];
    for (const sample of earlier) ring.add(sample);
    return ring;
  }

  add({ timeMs, values }: RecentSample): void {
    let at = (this.count++ % this.#capacity) * rowBytesOf(this.#metrics);
    this.#view.setFloat64(at, timeMs, true);
    at += TIME_BYTES;
    for (const metric of this.#metrics) {
      this.#view.setFloat32(at, values[metric] ?? Number.NaN, true);
      at += VALUE_BYTES;
    }
  }

  /** Oldest first. They may share the ring's memory, and hold until the next sample. */
  last(limit = Infinity): SampleRows {
    const { metrics, bytes: all } = this.save();
    const rowBytes = rowBytesOf(metrics);
    const end = (this.count % this.#capacity) * rowBytes;
    const start = end - Math.min(limit, this.count, this.#capacity) * rowBytes;
    if (start >= 0) return { metrics, bytes: all.subarray(start, end) };
    return { metrics, bytes: Buffer.concat([all.subarray(start), all.subarray(0, end)]) };
  }

  /** Shares the ring's memory. */
  save(): SavedRing {
    const { buffer, byteOffset, byteLength } = this.#view;
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    return { metrics: this.#metrics, bytes, count: this.count };
  }
}

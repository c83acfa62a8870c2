import { type Assessment, Detector, type DetectorSnapshot } from '@netverdict/detectors';
import type { Plans } from './planner.ts';
import {
  type RecentSample,
  SampleRing,
  type SampleRows,
  type SavedRing,
  samplesIn,
} from './recent-samples.ts';
import type { DetectorStatus } from './status.ts';

/** A resource is stored whole this often. In between, only the samples since then are. */
const SAMPLES_PER_SNAPSHOT = 90;

/** What is stored of a watched resource. */
export interface SavedResource {
  firstMs: number;
  lastMs: number;
  recent: SavedRing;
  snapshots: [name: string, snapshot: DetectorSnapshot][];
}

export interface WatchOptions {
  plans: Plans;
  historySamples: number;
  /** Any number that differs among resources, so that their snapshots are not all due at once. */
  phase: number;
}

/** The detectors of one resource, and the samples from which a new one can learn. */
export class WatchedResource {
  readonly plans: Plans;
  /** In the order of `plans.names`. */
  readonly detectors: readonly Detector[];
  readonly recent: SampleRing;
  firstMs: number;
  lastMs: number;
  /** The stored snapshot with the journal would no longer give this state. */
  needsSnapshot: boolean;
  /** The store has been told that there is more in the journal. */
  isJournalNoted = false;
  readonly #phase: number;
  #snapshotCount: number;
  /** The detectors that are still learning. Undefined once there are none. */
  #learning: Set<string> | undefined;
  #statusChanged = true;

  /**
   * Takes `saved` over. A detector whose snapshot is missing or of other settings learns from the
   * recent samples.
   */
  constructor({ plans, historySamples, phase }: WatchOptions, saved?: SavedResource) {
    const capacity = Math.max(historySamples, SAMPLES_PER_SNAPSHOT);
    this.plans = plans;
    this.recent = SampleRing.create(plans.metrics, capacity, saved?.recent);
    this.firstMs = saved?.firstMs ?? 0;
    this.lastMs = saved?.lastMs ?? 0;
    this.needsSnapshot = !saved || !SampleRing.fits(saved.recent, plans.metrics, capacity);
    this.#phase = phase % SAMPLES_PER_SNAPSHOT;
    this.#snapshotCount = this.recent.count;
    this.#learning = new Set(plans.names);

    const snapshots = new Map(saved?.snapshots);
    this.detectors = [...plans.byName].map(([name, plan]) => {
      const snapshot = snapshots.get(name);
      if (snapshot && plan.fits(snapshot)) return new Detector(plan, snapshot, { copy: false });
      const detector = new Detector(plan);
      for (const sample of samplesIn(this.recent.last(historySamples))) assess(detector, sample);
      this.needsSnapshot = true;
      return detector;
    });
  }

  markReady(name: string): void {
    if (!this.#learning?.delete(name)) return;
    if (this.#learning.size === 0) this.#learning = undefined;
    this.#statusChanged = true;
  }

  /** The detectors' status, if it has changed since the last call. */
  takeStatusChange(): DetectorStatus['detectors'] | undefined {
    if (!this.#statusChanged) return undefined;
    this.#statusChanged = false;
    return [...this.plans.byName].map(([name, { methodName: method, setup }]) => {
      return { name, method, metrics: setup.metrics, ready: !this.#learning?.has(name) };
    });
  }

  /** Notes a sample. False for a repeated or late one, which is not to be judged. */
  admit(sample: RecentSample): boolean {
    if (this.recent.count === 0) this.firstMs = sample.timeMs;
    else if (sample.timeMs <= this.lastMs) return false;
    this.lastMs = sample.timeMs;
    this.recent.add(sample);
    if (this.recent.count % SAMPLES_PER_SNAPSHOT === this.#phase) this.needsSnapshot = true;
    return true;
  }

  /** Takes a sample that was judged before. */
  relearn(sample: RecentSample): void {
    if (!this.admit(sample)) return;
    for (const detector of this.detectors) assess(detector, sample);
  }

  /** Shares the live state, which the store encodes before the next sample. */
  takeSnapshot(): SavedResource {
    this.needsSnapshot = false;
    this.#snapshotCount = this.recent.count;
    return {
      firstMs: this.firstMs,
      lastMs: this.lastMs,
      recent: this.recent.save(),
      snapshots: this.detectors.map((detector, index) => [
        this.plans.names[index] ?? '',
        detector.snapshot({ copy: false }),
      ]),
    };
  }

  /** The samples since the last snapshot. */
  takeJournal(): SampleRows {
    this.isJournalNoted = false;
    return this.recent.last(this.recent.count - this.#snapshotCount);
  }
}

/** Values are rounded as the ring rounds them, so that learning from it gives the same state. */
export function assess(detector: Detector, { timeMs, values }: RecentSample): Assessment {
  const { metrics } = detector.plan.setup;
  const inputs = metrics.map((metric) => Math.fround(values[metric] ?? Number.NaN));
  return detector.observe(timeMs, inputs);
}

import { type Assessment, Detector, type DetectorSnapshot } from '@netverdict/detectors';
import { addToJournal, type Journal } from './journal.ts';
import type { Plans } from './planner.ts';
import {
  createRecentSamples,
  lastSamples,
  type RecentSample,
  type RecentSamples,
  remember,
} from './recent-samples.ts';
import type { DetectorStatus } from './status.ts';

/** What is stored of a watched resource. */
export interface SavedResource {
  firstMs: number;
  lastMs: number;
  recent: RecentSamples;
  snapshots: [name: string, snapshot: DetectorSnapshot][];
}

/** The detectors of one resource, and the samples from which a new one can learn. */
export class WatchedResource {
  readonly recent: RecentSamples;
  readonly detectors = new Map<string, Detector>();
  readonly journal: Journal;
  firstMs: number;
  lastMs: number;
  samplesUntilSnapshot = 0;
  readonly #ready = new Set<string>();
  #statusChanged = true;

  /** A detector whose snapshot is missing or of other settings learns from the recent samples. */
  constructor(plans: Plans, historySamples: number, saved?: SavedResource) {
    const metrics = new Set([...plans.values()].flatMap((plan) => plan.setup.metrics));
    this.recent = createRecentSamples([...metrics], historySamples, saved?.recent);
    this.journal = { metrics: this.recent.metrics, cells: [] };
    this.firstMs = saved?.firstMs ?? 0;
    this.lastMs = saved?.lastMs ?? 0;

    const snapshots = new Map(saved?.snapshots);
    for (const [name, plan] of plans) {
      const snapshot = snapshots.get(name);
      const fits = snapshot !== undefined && plan.fits(snapshot);
      const detector = new Detector(plan, fits ? snapshot : undefined);
      if (!fits) for (const sample of lastSamples(this.recent)) assess(detector, sample);
      this.detectors.set(name, detector);
    }
  }

  markReady(name: string): void {
    if (this.#ready.has(name)) return;
    this.#ready.add(name);
    this.#statusChanged = true;
  }

  /** The detectors' status, if it has changed since the last call. */
  takeStatusChange(): DetectorStatus['detectors'] | undefined {
    if (!this.#statusChanged) return undefined;
    this.#statusChanged = false;
    return [...this.detectors].map(([name, { plan }]) => {
      const { methodName: method, setup } = plan;
      return { name, method, metrics: setup.metrics, ready: this.#ready.has(name) };
    });
  }

  /** Notes a sample. False for a repeated or late one, which is not to be judged. */
  admit(sample: RecentSample): boolean {
    if (this.recent.count === 0) this.firstMs = sample.timeMs;
    else if (sample.timeMs <= this.lastMs) return false;
    this.lastMs = sample.timeMs;
    remember(this.recent, sample);
    addToJournal(this.journal, sample);
    return true;
  }

  /** Takes a sample that was judged before. */
  relearn(sample: RecentSample): void {
    if (!this.admit(sample)) return;
    for (const detector of this.detectors.values()) assess(detector, sample);
  }

  /** Shares the live state, which the store encodes before the next sample. */
  save(): SavedResource {
    return {
      firstMs: this.firstMs,
      lastMs: this.lastMs,
      recent: this.recent,
      snapshots: [...this.detectors].map(([name, detector]) => [
        name,
        detector.snapshot({ copy: false }),
      ]),
    };
  }
}

export function assess(detector: Detector, { timeMs, values }: RecentSample): Assessment {
  const inputs = detector.plan.setup.metrics.map((metric) => values[metric] ?? Number.NaN);
  return detector.observe(timeMs, inputs);
}

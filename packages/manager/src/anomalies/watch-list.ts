import { hashText } from '@netverdict/proto';
import type { PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { StateMap } from '../store/state.ts';
import { Planner } from './planner.ts';
import { lastTimeIn, type RecentSample, type SampleRows, samplesIn } from './recent-samples.ts';
import type { DetectorSettings } from './settings.ts';
import { type SavedResource, WatchedResource } from './watched-resource.ts';

/** A sample this far before the last one means that a clock was set back, not that it is late. */
const CLOCK_STEP_MS = 3_600_000;

/**
 * The watched resources by key, and how they are stored: each as a snapshot, with a journal of its
 * samples since then. Both stay in their saved form until the resource's next sample.
 */
export class WatchList {
  readonly #planner: Planner;
  readonly #historySamples: number;
  readonly #snapshots: StateMap<WatchedResource | SavedResource>;
  readonly #journals: StateMap<WatchedResource | SampleRows>;

  constructor({ catalog, state }: PartContext, settings: DetectorSettings) {
    this.#planner = new Planner(catalog, settings);
    this.#historySamples = settings.history;
    // Opened first, so that a checkpoint takes a snapshot before the journal that follows it.
    this.#snapshots = state.cold<WatchedResource | SavedResource>('anomalies.learned', {
      mayRunAhead: true,
      save: (entry) => (entry instanceof WatchedResource ? entry.takeSnapshot() : entry),
      restore: (saved) => saved as SavedResource,
    });
    this.#journals = state.cold<WatchedResource | SampleRows>('anomalies.journals', {
      save: (entry) => (entry instanceof WatchedResource ? entry.takeJournal() : entry),
      restore: (saved) => saved as SampleRows,
    });
  }

  keys(): IterableIterator<string> {
    return this.#snapshots.keys();
  }

  has(key: string): boolean {
    return this.#snapshots.has(key);
  }

  /** Undefined where nothing is watched. After giving it the sample, call `noteChange`. */
  find(sample: Sample, { values }: RecentSample): WatchedResource | undefined {
    const { key, resource, timeMs, intervalMs } = sample;
    const known = this.#snapshots.get(key);
    const entry = known && timeMs >= known.lastMs - CLOCK_STEP_MS ? known : undefined;
    if (entry instanceof WatchedResource) return entry;

    const plans = this.#planner.plansFor(resource, intervalMs);
    if (plans.names.length === 0) {
      if (known) this.forget(key);
      return undefined;
    }
    if (!entry && plans.metrics.every((metric) => values[metric] === undefined)) return undefined;
    const options = { plans, historySamples: this.#historySamples, phase: hashText(key) };
    const watched = new WatchedResource(options, entry);
    const journal = entry && (this.#journals.get(key) as SampleRows | undefined);
    for (const earlier of journal ? samplesIn(journal) : []) watched.relearn(earlier);
    this.#snapshots.replace(key, watched);
    return watched;
  }

  /** Has the next checkpoint store what the resource has learned. */
  noteChange(key: string, watched: WatchedResource): void {
    if (watched.needsSnapshot) this.#snapshots.set(key, watched);
    if (!watched.isJournalNoted) this.#journals.set(key, watched);
    watched.isJournalNoted = true;
  }

  /** Whether a snapshot that was stored ahead of the checkpoint has already seen this sample. */
  wasStoredAfter({ key, timeMs }: Sample): boolean {
    const known = this.#snapshots.get(key);
    return known !== undefined && !(known instanceof WatchedResource) && timeMs <= known.lastMs;
  }

  lastMsOf(key: string): number | undefined {
    const [snapshot, journal] = [this.#snapshots.get(key), this.#journals.get(key)];
    if (!snapshot || !journal || journal instanceof WatchedResource) return snapshot?.lastMs;
    return Math.max(snapshot.lastMs, lastTimeIn(journal));
  }

  forget(key: string): void {
    this.#snapshots.delete(key);
    this.#journals.delete(key);
  }
}

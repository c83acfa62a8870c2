import type { Assessment, Range } from '@netverdict/detectors';
import { hashText } from '@netverdict/proto';
import type { Finding } from '../pipeline/finding.ts';
import type { EmitSymptom, Judge, PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { StateMap } from '../store/state.ts';
import { DerivedValues, isPortDown } from './derived-values.ts';
import { clearedFinding, raisedFinding } from './finding.ts';
import { type Journal, journalEndMs, samplesIn } from './journal.ts';
import { Planner, takesAny } from './planner.ts';
import { lastSamples, type RecentSample } from './recent-samples.ts';
import type { DetectorSettings } from './settings.ts';
import { ANNOUNCED_MAP, type DetectorStatus, STATUS_MAP } from './status.ts';
import { assess, type SavedResource, WatchedResource } from './watched-resource.ts';

const REPORTED_SAMPLES = 5;
/** A resource is stored whole this often. In between, its journal is. */
const SAMPLES_PER_SNAPSHOT = 60;
/** A sample this far before the last one means that a clock was set back, not that it is late. */
const CLOCK_STEP_MS = 3_600_000;
/** What was learned of a resource is dropped once it has been gone for five weeks. */
const FORGET_AFTER_MS = 35 * 86_400_000;

/** Runs the configured detectors, and adds `expected` (ranges by metric) to a sample's details. */
export function createAnomalyJudge(context: PartContext, settings: DetectorSettings): Judge {
  return new AnomalyJudge(context, settings);
}

class AnomalyJudge implements Judge {
  readonly #settings: DetectorSettings;
  readonly #planner: Planner;
  readonly #derived: DerivedValues;
  /** An entry stays in its saved form until its resource's next sample. */
  readonly #learned: StateMap<WatchedResource | SavedResource>;
  readonly #journals: StateMap<Journal>;
  readonly #announced: StateMap<Finding[]>;
  readonly #statuses: StateMap<DetectorStatus>;

  constructor({ catalog, state }: PartContext, settings: DetectorSettings) {
    this.#settings = settings;
    this.#planner = new Planner(catalog, settings);
    this.#derived = new DerivedValues(settings.objectives);
    this.#announced = state.hot(ANNOUNCED_MAP);
    this.#statuses = state.hot(STATUS_MAP);
    this.#learned = state.cold<WatchedResource | SavedResource>('anomalies.learned', {
      mayRunAhead: true,
      save: (entry) => (entry instanceof WatchedResource ? entry.save() : entry),
      restore: (saved) => saved as SavedResource,
    });
    this.#journals = state.cold('anomalies.journals');
    this.#forgetAbsent((device) => catalog.devices.has(device));
  }

  judge(sample: Sample, emit: EmitSymptom): void {
    const reading = { timeMs: sample.timeMs, values: this.#derived.of(sample) };
    const watched = this.#watched(sample, reading);
    for (const { name } of this.#announced.get(sample.key) ?? []) {
      if (!watched?.detectors.has(name)) this.#clear(sample, name, emit);
    }
    if (!watched?.admit(reading)) return;

    const warm = watched.lastMs - watched.firstMs >= this.#settings.warmUp;
    const expected: Record<string, Range> = {};
    for (const [name, detector] of watched.detectors) {
      const assessment = assess(detector, reading);
      const { status, metric } = assessment;
      if (status === 'unknown') continue;
      if (warm && status !== 'learning') watched.markReady(name);
      if (assessment.expected && name === metric) expected[name] = assessment.expected;
      if (status !== 'anomalous') this.#clear(sample, name, emit);
      else if (warm) this.#raise(sample, name, assessment, watched, emit);
    }
    if (Object.keys(expected).length > 0) sample.details = { ...sample.details, expected };
    const detectors = watched.takeStatusChange();
    if (detectors) this.#statuses.set(sample.key, { resource: sample.resource, detectors });
  }

  relearn(sample: Sample): void {
    const reading = { timeMs: sample.timeMs, values: this.#derived.of(sample) };
    // An entry that was stored ahead of the checkpoint has seen this sample: no clock was set back.
    const known = this.#learned.get(sample.key);
    if (known && !(known instanceof WatchedResource) && sample.timeMs <= known.lastMs) return;
    this.#watched(sample, reading)?.relearn(reading);
  }

  /** Undefined where nothing is watched. A port that is down has no traffic to judge or learn. */
  #watched(sample: Sample, { values }: RecentSample): WatchedResource | undefined {
    if (isPortDown(sample)) return undefined;
    let entry = this.#learned.get(sample.key);
    if (entry && sample.timeMs < entry.lastMs - CLOCK_STEP_MS) entry = undefined;
    if (!(entry instanceof WatchedResource)) {
      const plans = this.#planner.plansFor(sample.resource, sample.intervalMs);
      if (plans.size === 0) {
        this.#forget(sample.key);
        return undefined;
      }
      if (!entry && !takesAny(plans, values)) return undefined;
      const journal = entry && this.#journals.get(sample.key);
      entry = new WatchedResource(plans, this.#settings.history, entry);
      for (const earlier of journal ? samplesIn(journal) : []) entry.relearn(earlier);
      // Spread out, so that each checkpoint stores its share of the snapshots.
      this.#snapshot(sample.key, entry, 1 + (hashText(sample.key) % SAMPLES_PER_SNAPSHOT));
    } else if (--entry.samplesUntilSnapshot === 0) {
      this.#snapshot(sample.key, entry, SAMPLES_PER_SNAPSHOT);
    }
    this.#journals.set(sample.key, entry.journal);
    return entry;
  }

  /** Has the next checkpoint store the whole entry, which makes its journal so far needless. */
  #snapshot(key: string, entry: WatchedResource, samplesUntilNext: number): void {
    this.#learned.set(key, entry);
    entry.journal.cells = [];
    entry.samplesUntilSnapshot = samplesUntilNext;
  }

  #lastMsOf(key: string): number | undefined {
    const entry = this.#learned.get(key);
    return entry && Math.max(entry.lastMs, journalEndMs(this.#journals.get(key)));
  }

  #forget(key: string): void {
    this.#learned.delete(key);
    this.#journals.delete(key);
    this.#statuses.delete(key);
  }

  #forgetAbsent(isListed: (device: string) => boolean): void {
    const timesMs = [...this.#learned.keys()]
      .map((key) => this.#lastMsOf(key) ?? 0)
      .sort((a, b) => a - b);
    // The median, so that one agent's wild clock cannot make all the others look old.
    const presentMs = timesMs[(timesMs.length - 1) >> 1] ?? 0;
    for (const [key, { resource }] of this.#statuses.entries()) {
      const lastMs = this.#lastMsOf(key) ?? presentMs;
      const removed = resource.device !== undefined && !isListed(resource.device);
      if (!removed && presentMs - lastMs < FORGET_AFTER_MS) continue;
      this.#forget(key);
      this.#announced.delete(key);
    }
  }

  #raise(
    sample: Sample,
    name: string,
    assessment: Assessment,
    watched: WatchedResource,
    emit: EmitSymptom,
  ): void {
    const active = this.#announced.get(sample.key) ?? [];
    const others = active.filter((finding) => finding.name !== name);
    if (others.length < active.length && !assessment.alarm) return;
    const method = watched.detectors.get(name)?.plan.methodName ?? name;
    const recent = lastSamples(watched.recent, REPORTED_SAMPLES);
    const finding = raisedFinding(sample, { name, method, assessment, recent });
    this.#announced.set(sample.key, [...others, finding]);
    emit({ type: 'finding', finding });
  }

  #clear(sample: Sample, name: string, emit: EmitSymptom): void {
    const active = this.#announced.get(sample.key);
    const raised = active?.find((finding) => finding.name === name);
    if (!active || !raised) return;
    const others = active.filter((finding) => finding !== raised);
    if (others.length > 0) this.#announced.set(sample.key, others);
    else this.#announced.delete(sample.key);
    emit({ type: 'finding', finding: clearedFinding(sample, raised) });
  }
}

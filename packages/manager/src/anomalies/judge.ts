import { isDeepStrictEqual } from 'node:util';
import type { Assessment, Detector, Range } from '@netverdict/detectors';
import type { Finding } from '../pipeline/finding.ts';
import type { EmitSymptom, Judge, PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { StateMap } from '../store/state.ts';
import { DerivedValues, isPortDown } from './derived-values.ts';
import { clearedFinding, raisedFinding } from './finding.ts';
import { type RecentSample, samplesIn } from './recent-samples.ts';
import type { DetectorSettings } from './settings.ts';
import { ANNOUNCED_MAP, type DetectorStatus, STATUS_MAP } from './status.ts';
import { WatchList } from './watch-list.ts';
import { assess, type WatchedResource } from './watched-resource.ts';

const REPORTED_SAMPLES = 5;
/** What was learned of a resource is dropped once it has been gone for five weeks. */
const FORGET_AFTER_MS = 35 * 86_400_000;

/** Runs the configured detectors, and adds `expected` (ranges by metric) to a sample's details. */
export function createAnomalyJudge(context: PartContext, settings: DetectorSettings): Judge {
  return new AnomalyJudge(context, settings);
}

class AnomalyJudge implements Judge {
  readonly #settings: DetectorSettings;
  readonly #derived: DerivedValues;
  readonly #watchList: WatchList;
  readonly #announced: StateMap<Finding[]>;
  readonly #statuses: StateMap<DetectorStatus>;

  constructor(context: PartContext, settings: DetectorSettings) {
    const { catalog, state } = context;
    this.#settings = settings;
    this.#derived = new DerivedValues(settings.objectives);
    this.#watchList = new WatchList(context, settings);
    this.#announced = state.hot(ANNOUNCED_MAP);
    this.#statuses = state.hot(STATUS_MAP);
    this.#forgetAbsent((device) => catalog.devices.has(device));
  }

  judge(sample: Sample, emit: EmitSymptom): void {
    const { key } = sample;
    const reading = { timeMs: sample.timeMs, values: this.#derived.of(sample) };
    const watched = this.#watched(sample, reading);
    for (const { name } of this.#announced.get(key) ?? []) {
      if (!watched?.plans.byName.has(name)) this.#clear(sample, name, emit);
    }
    if (watched === undefined) {
      if (!this.#watchList.has(key)) this.#statuses.delete(key);
      return;
    }
    const isNew = watched.admit(reading);
    this.#watchList.noteChange(key, watched);
    if (!isNew) return;
    const expected = this.#assessAll(sample, reading, watched, emit);
    if (expected) sample.details = sample.details ? { ...sample.details, expected } : { expected };
    this.#noteStatus(sample, watched);
  }

  relearn(sample: Sample): void {
    const reading = { timeMs: sample.timeMs, values: this.#derived.of(sample) };
    // It would look as if a clock had been set back.
    if (this.#watchList.wasStoredAfter(sample)) return;
    const watched = this.#watched(sample, reading);
    watched?.relearn(reading);
    if (watched) this.#watchList.noteChange(sample.key, watched);
  }

  /** A port that is down has no traffic to judge or learn. */
  #watched(sample: Sample, reading: RecentSample): WatchedResource | undefined {
    return isPortDown(sample) ? undefined : this.#watchList.find(sample, reading);
  }

  /** Raises and clears anomalies. Returns the expected ranges by metric, if there are any. */
  #assessAll(
    sample: Sample,
    reading: RecentSample,
    watched: WatchedResource,
    emit: EmitSymptom,
  ): Record<string, Range> | undefined {
    const warm = watched.lastMs - watched.firstMs >= this.#settings.warmUp;
    const { names } = watched.plans;
    let expected: Record<string, Range> | undefined;
    for (let index = 0; index < names.length; index++) {
      const name = names[index] as string;
      const assessment = assess(watched.detectors[index] as Detector, reading);
      const { status, metric } = assessment;
      if (status === 'unknown') continue;
      if (warm && status !== 'learning') watched.markReady(name);
      if (assessment.expected && name === metric) {
        expected ??= {};
        expected[name] = assessment.expected;
      }
      if (status !== 'anomalous') this.#clear(sample, name, emit);
      else if (warm) {
        const unrounded = { ...assessment, value: reading.values[metric] };
        this.#raise(sample, name, unrounded, watched, emit);
      }
    }
    return expected;
  }

  #noteStatus({ key, resource }: Sample, watched: WatchedResource): void {
    const detectors = watched.takeStatusChange();
    if (detectors === undefined) return;
    const isStored = isDeepStrictEqual(detectors, this.#statuses.get(key)?.detectors);
    if (isStored) this.#statuses.replace(key, { resource, detectors });
    else this.#statuses.set(key, { resource, detectors });
  }

  #forgetAbsent(isListed: (device: string) => boolean): void {
    const timesMs = [...this.#watchList.keys()]
      .map((key) => this.#watchList.lastMsOf(key) ?? 0)
      .sort((a, b) => a - b);
    // The median, so that one agent's wild clock cannot make all the others look old.
    const presentMs = timesMs[(timesMs.length - 1) >> 1] ?? 0;
    for (const [key, { resource }] of this.#statuses.entries()) {
      const lastMs = this.#watchList.lastMsOf(key) ?? presentMs;
      const removed = resource.device !== undefined && !isListed(resource.device);
      if (!removed && presentMs - lastMs < FORGET_AFTER_MS) continue;
      this.#watchList.forget(key);
      this.#statuses.delete(key);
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
    const method = watched.plans.byName.get(name)?.methodName ?? name;
    const recent = samplesIn(watched.recent.last(REPORTED_SAMPLES));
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

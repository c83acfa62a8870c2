import type { Assessment, Range } from '@netverdict/detectors';
import type { Finding } from '../pipeline/finding.ts';
import type { EmitSymptom, Judge, PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { StateMap } from '../store/state.ts';
import { clearedFinding, raisedFinding } from './finding.ts';
import { Planner } from './planner.ts';
import { lastSamples } from './recent-samples.ts';
import type { DetectorSettings } from './settings.ts';
import { assess, type SavedResource, WatchedResource } from './watched-resource.ts';

export const LEARNED_MAP = 'anomalies.learned';
export const ANNOUNCED_MAP = 'anomalies.announced';
export const REPORTED_SAMPLES = 5;

const OPER_STATUS_UP = 1;

/** Runs the configured detectors, and adds `expected` (ranges by metric) to a sample's details. */
export function createAnomalyJudge(context: PartContext, settings: DetectorSettings): Judge {
  return new AnomalyJudge(context, settings);
}

class AnomalyJudge implements Judge {
  readonly #settings: DetectorSettings;
  readonly #planner: Planner;
  /** An entry stays in its saved form until its resource's next sample. */
  readonly #learned: StateMap<WatchedResource | SavedResource>;
  /** The active findings of each resource. */
  readonly #announced: StateMap<Finding[]>;

  constructor({ catalog, state }: PartContext, settings: DetectorSettings) {
    this.#settings = settings;
    this.#planner = new Planner(catalog, settings);
    this.#announced = state.hot(ANNOUNCED_MAP);
    this.#learned = state.cold<WatchedResource | SavedResource>(LEARNED_MAP, {
      save: (entry) => (entry instanceof WatchedResource ? entry.save() : entry),
      restore: (saved) => saved as SavedResource,
    });
  }

  judge(sample: Sample, emit: EmitSymptom): void {
    const watched = this.#watched(sample);
    for (const { name } of this.#announced.get(sample.key) ?? []) {
      if (!watched?.detectors.has(name)) this.#clear(sample, name, emit);
    }
    if (!watched?.admit(sample)) return;

    const warm = watched.watchedForMs >= this.#settings.warmUp;
    let expected: Record<string, Range> | undefined;
    for (const [name, detector] of watched.detectors) {
      const assessment = assess(detector, sample);
      if (assessment.expected && name === assessment.metric) {
        expected ??= {};
        expected[name] = assessment.expected;
      }
      if (assessment.status === 'unknown') continue;
      if (assessment.status !== 'anomalous') this.#clear(sample, name, emit);
      else if (warm) this.#raise(sample, name, assessment, watched, emit);
    }
    if (expected) sample.details = { ...sample.details, expected };
  }

  relearn(sample: Sample): void {
    const watched = this.#watched(sample);
    if (!watched?.admit(sample)) return;
    for (const detector of watched.detectors.values()) assess(detector, sample);
  }

  /** Undefined where nothing is watched. A port that is down has no traffic to judge or learn. */
  #watched(sample: Sample): WatchedResource | undefined {
    if ((sample.values.operStatus ?? OPER_STATUS_UP) !== OPER_STATUS_UP) return undefined;
    let entry = this.#learned.get(sample.key);
    if (!(entry instanceof WatchedResource)) {
      const plans = this.#planner.plansFor(sample.resource, sample.intervalMs);
      if (plans.size === 0) {
        this.#learned.delete(sample.key);
        return undefined;
      }
      entry = new WatchedResource(plans, this.#settings.history, entry);
    }
    this.#learned.set(sample.key, entry);
    return entry;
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

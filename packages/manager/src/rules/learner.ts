import { DateTime } from 'luxon';
import type { Catalog } from '../pipeline/catalog.ts';
import type { PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { StateMap } from '../store/state.ts';
import { addToBaseline, type Baseline, type LearnedLimits } from './baseline.ts';
import type { Learning } from './rule-file.ts';
import type { Rule } from './rule-set.ts';
import type { SampleScope } from './sample-scope.ts';
import { forgetRemoved } from './series.ts';

/** Baselines of one resource, by `slotOf`. */
type Baselines = Record<string, Baseline>;

/** No time zone is offset from UTC by less than this. */
const QUARTER_HOUR_MS = 900_000;

/** The usual values of each resource, for the rules that learn them. */
export class Learner {
  readonly #catalog: Catalog;
  readonly #baselines: StateMap<Baselines>;
  readonly #slots = new Map<Rule, string[]>();
  readonly #hours = new Map<string, { quarter: number; hour: number }>();

  constructor({ catalog, state }: PartContext) {
    this.#catalog = catalog;
    this.#baselines = state.cold('rules.baselines');
    forgetRemoved(this.#baselines, catalog);
  }

  limits(rule: Rule, sample: Sample): LearnedLimits | undefined {
    if (rule.learn === undefined) return undefined;
    return this.#baselines.get(sample.key)?.[this.#slotOf(rule, rule.learn, sample)]?.limits;
  }

  /** A fault must not become the norm, unless it lasts so long that it evidently is. */
  learn(rule: Rule, learning: Learning, scope: SampleScope, isAbnormal: boolean): void {
    const { sample } = scope;
    const { key } = sample;
    const baselines = this.#baselines.get(key) ?? {};
    const slot = this.#slotOf(rule, learning, sample);
    const baseline = baselines[slot] ?? { values: [], nextMs: 0 };
    if (isAbnormal !== (baseline.abnormalSinceMs !== undefined)) {
      baseline.abnormalSinceMs = isAbnormal ? sample.timeMs : undefined;
      this.#baselines.set(key, baselines);
    }
    const adoptedMs = (baseline.abnormalSinceMs ?? Number.NEGATIVE_INFINITY) + learning.adoptAfter;
    if (sample.timeMs < Math.max(baseline.nextMs, adoptedMs)) return;
    const value = learning.value.evaluate(scope);
    if (typeof value !== 'number') return;
    addToBaseline(baseline, value, learning, sample);
    baselines[slot] = baseline;
    this.#baselines.set(key, baselines);
  }

  /** Holds the learned expression, so that a changed rule starts afresh. */
  #slotOf(rule: Rule, learning: Learning, sample: Sample): string {
    let slots = this.#slots.get(rule);
    if (slots === undefined) {
      const name = `${rule.name} ${learning.value.text}`;
      slots = learning.byHour
        ? Array.from({ length: 24 }, (_, hour) => `${name} @${hour}`)
        : [name];
      this.#slots.set(rule, slots);
    }
    return slots[learning.byHour ? this.#localHour(sample) : 0] ?? '';
  }

  #localHour({ resource: { site }, timeMs }: Sample): number {
    const quarter = Math.floor(timeMs / QUARTER_HOUR_MS);
    let known = this.#hours.get(site);
    if (known?.quarter !== quarter) {
      const { hour } = DateTime.fromMillis(timeMs, { zone: this.#catalog.calendar(site).timeZone });
      known = { quarter, hour };
      this.#hours.set(site, known);
    }
    return known.hour;
  }
}

import type { Catalog } from '../pipeline/catalog.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { Check, Scope } from './expression/scope.ts';
import type { Learner } from './learner.ts';
import { situationValue } from './names.ts';
import type { AppliedRule } from './plan.ts';
import type { Rule } from './rule-set.ts';
import type { Track } from './track.ts';

const NO_LIMITS = {};

/** What a rule's expressions see of one sample. */
export class SampleScope implements Scope {
  readonly sample: Sample;
  limits: Record<string, number> = NO_LIMITS;
  tracks: Track[] | undefined;
  checks: Check[] | undefined;
  readonly #catalog: Catalog;
  readonly #learner: Learner;
  #rule: Rule | undefined;

  constructor(sample: Sample, catalog: Catalog, learner: Learner) {
    this.sample = sample;
    this.#catalog = catalog;
    this.#learner = learner;
  }

  enter({ rule, limits }: AppliedRule): void {
    this.#rule = rule;
    this.limits = limits;
  }

  get(name: string): unknown {
    const { sample } = this;
    const value = sample.values[name];
    if (typeof value === 'number') return value;
    const rule = this.#rule;
    if (rule === undefined) return undefined;
    if (Object.hasOwn(rule.let, name)) return rule.let[name]?.evaluate(this);
    if (name === 'seconds') return sample.intervalMs / 1_000;
    if (name === 'learned') return this.#learner.limits(rule, sample);
    return name === 'details' ? sample.details : situationValue(name, sample, this.#catalog);
  }

  holds(fact: string): boolean {
    return (
      this.tracks?.some((track) => track.rule === fact && track.announcedMs !== undefined) ?? false
    );
  }
}

import type { Severity } from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';
import type { Sample } from '../pipeline/sample.ts';
import { overridesFor, type Rule, type RuleSet, tune } from './rule-set.ts';
import type { Override } from './settings.ts';
import type { Persistence, Span } from './span.ts';
import { clearSpan } from './track.ts';

/** A rule as it applies to one resource. */
export interface AppliedRule {
  rule: Rule;
  limits: Record<string, number>;
  persistence: Persistence;
  clearFor: Span;
  severity: Severity;
}

/** Resources come and go, so the table of their plans starts afresh at this size. */
const MAX_REMEMBERED = 500_000;

export function applyRule(rule: Rule, overrides: Override[]): AppliedRule | undefined {
  const tuned = tune(rule, overrides);
  if (!tuned.enabled) return undefined;
  const persistence = tuned.for ?? rule.for;
  const clearFor = clearSpan(persistence, tuned.clearFor ?? rule.clearFor);
  return {
    rule,
    limits: tuned.limits,
    persistence,
    clearFor,
    severity: tuned.severity ?? rule.severity,
  };
}

/** Finds the rules for a sample. Resources that the same overrides apply to share one list. */
export class Planner {
  readonly #ruleSet: RuleSet;
  readonly #catalog: Catalog;
  readonly #shared = new Map<string, AppliedRule[]>();
  readonly #known = new Map<string, AppliedRule[]>();

  constructor(ruleSet: RuleSet, catalog: Catalog) {
    this.#ruleSet = ruleSet;
    this.#catalog = catalog;
  }

  rulesFor({ resource, key }: Sample): AppliedRule[] {
    const lookUp = this.#ruleSet.overrides.length === 0 ? resource.type : key;
    let plan = this.#known.get(lookUp);
    if (plan === undefined) {
      plan = this.#plan(resource.type, overridesFor(this.#ruleSet, resource, this.#catalog));
      if (this.#known.size >= MAX_REMEMBERED) this.#known.clear();
      this.#known.set(lookUp, plan);
    }
    return plan;
  }

  #plan(type: string, overrides: Override[]): AppliedRule[] {
    const signature = `${type} ${overrides.map((override) => this.#ruleSet.overrides.indexOf(override))}`;
    const plan =
      this.#shared.get(signature) ??
      [...this.#ruleSet.rules.values()]
        .filter((rule) => rule.on.includes(type))
        .flatMap((rule) => applyRule(rule, overrides) ?? []);
    this.#shared.set(signature, plan);
    return plan;
  }
}

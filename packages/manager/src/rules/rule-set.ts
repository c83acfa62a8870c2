import type { Catalog } from '../pipeline/catalog.ts';
import type { Resource } from '../pipeline/sample.ts';
import type { DiagnosisSpec, RuleSpec } from './rule-file.ts';
import type { Override, Tuning } from './settings.ts';

interface Origin {
  /** The file that defines it. */
  source: string;
}

export interface Rule extends RuleSpec, Origin {
  /** False when only other rules read its fact, which then need not leave the evaluating stage. */
  announced: boolean;
}

export interface Diagnosis extends DiagnosisSpec, Origin {
  /** The facts that its steps look at, beyond those it starts from. */
  watches: string[];
}

/** All rules, checked and compiled. */
export interface RuleSet {
  /** In the order in which they judge a sample. */
  rules: ReadonlyMap<string, Rule>;
  diagnoses: ReadonlyMap<string, Diagnosis>;
  overrides: readonly Override[];
  gateways: ReadonlySet<string>;
}

/** A rule's or diagnosis's own values, with the overrides for one resource applied. */
export interface Tuned extends Omit<Tuning, 'enabled' | 'limits'> {
  enabled: boolean;
  limits: Record<string, number>;
}

function allows(wanted: string[] | undefined, actual: string | undefined): boolean {
  return wanted === undefined || (actual !== undefined && wanted.includes(actual));
}

export function overridesFor(ruleSet: RuleSet, resource: Resource, catalog: Catalog): Override[] {
  const labels = catalog.devices.get(resource.device ?? '')?.labels ?? {};
  return ruleSet.overrides.filter(
    (override) =>
      allows(override.site, resource.site) &&
      allows(override.device, resource.device) &&
      allows(override.interface, resource.interface) &&
      allows(override.segment, resource.segment) &&
      Object.entries(override.labels ?? {}).every(([key, value]) => labels[key] === value),
  );
}

function applyTuning(tuned: Tuned, change: Tuning | undefined): Tuned {
  return {
    enabled: change?.enabled ?? tuned.enabled,
    limits: { ...tuned.limits, ...change?.limits },
    for: change?.for ?? tuned.for,
    clearFor: change?.clearFor ?? tuned.clearFor,
    severity: change?.severity ?? tuned.severity,
  };
}

export function tune(spec: RuleSpec | DiagnosisSpec, overrides: Override[]): Tuned {
  let tuned: Tuned = { enabled: spec.enabled, limits: spec.limits };
  for (const override of overrides) {
    if (!allows(override.rule, spec.name)) continue;
    if (override.profile !== undefined) tuned = applyTuning(tuned, spec.profiles[override.profile]);
    tuned = applyTuning(tuned, override);
  }
  return tuned;
}

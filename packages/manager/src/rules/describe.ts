import { SEVERITIES } from '@netverdict/proto';
import { z } from 'zod';
import { type Diagnosis, type Rule, type RuleSet, tune } from './rule-set.ts';
import { type Override, tuningShape } from './settings.ts';
import { describePersistence, describeSpan } from './span.ts';
import { clearSpan } from './track.ts';

export const ruleDescriptionSchema = z.object({
  name: z.string(),
  type: z.enum(['rule', 'diagnosis']),
  description: z.string(),
  source: z.string(),
  enabled: z.boolean(),
  on: z.array(z.string()).describe('Sample types for a rule, facts for a diagnosis'),
  limits: z.record(z.string(), z.number()),
  when: z.string().optional(),
  for: z.string().optional(),
  until: z.string().optional(),
  clearFor: z.string().optional(),
  severity: z.enum(SEVERITIES).optional(),
  steps: z.array(z.string()).optional().describe('The named steps of a diagnosis'),
  concludes: z.array(z.string()).describe('The kinds of cause that it can lead to'),
  overrides: z.array(z.string()).describe('Overrides for some resources only'),
});

/** Its values are those in force wherever no narrower override applies. */
export type RuleDescription = z.infer<typeof ruleDescriptionSchema>;

function placeOf({ site, device, labels, interface: port, segment }: Override): string {
  const labelled = labels && Object.entries(labels).map(([key, value]) => `${key}=${value}`);
  return Object.entries({ site, device, labels: labelled, interface: port, segment })
    .flatMap(([key, names]) => (names === undefined ? [] : `${key} ${names.join(', ')}`))
    .join(' and ');
}

function describeOverride(override: Override): string {
  const { profile, enabled, limits, severity } = override;
  const changes = {
    profile,
    enabled,
    ...limits,
    for: override.for && describePersistence(override.for),
    clearFor: override.clearFor && describeSpan(override.clearFor),
    severity,
  };
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return `${placeOf(override)}: ${given.map(([key, value]) => `${key} ${value}`).join(', ')}`;
}

function concerns(override: Override, { name, profiles }: Rule | Diagnosis): boolean {
  if (override.rule !== undefined) return override.rule.includes(name);
  const isOnlyProfile = Object.keys(tuningShape).every((key) => !(key in override));
  return !isOnlyProfile || Object.hasOwn(profiles, override.profile ?? '');
}

function kindsOf({ steps }: Diagnosis): string[] {
  return steps.flatMap(({ conclude }) => conclude?.kind ?? []);
}

function describeOne(spec: Rule | Diagnosis, ruleSet: RuleSet): RuleDescription {
  const { name, description, source, on } = spec;
  const own = ruleSet.overrides.filter((override) => concerns(override, spec));
  const tuned = tune(
    spec,
    own.filter((override) => placeOf(override) === ''),
  );
  const overrides = own.filter(placeOf).map(describeOverride);
  const common = {
    name,
    description,
    source,
    on,
    enabled: tuned.enabled,
    limits: tuned.limits,
    overrides,
  };
  if ('steps' in spec) {
    const steps = spec.steps.flatMap((step) => step.name ?? []);
    return { ...common, type: 'diagnosis', steps, concludes: [...new Set(kindsOf(spec))] };
  }
  const persistence = tuned.for ?? spec.for;
  const started = [...ruleSet.diagnoses.values()].filter((diagnosis) =>
    diagnosis.on.includes(name),
  );
  return {
    ...common,
    type: 'rule',
    when: spec.when.text,
    for: describePersistence(persistence),
    until: spec.until?.text,
    clearFor: describeSpan(clearSpan(persistence, tuned.clearFor ?? spec.clearFor)),
    severity: tuned.severity ?? spec.severity,
    concludes: [...new Set(started.flatMap(kindsOf))],
  };
}

export function describeRules(ruleSet: RuleSet): RuleDescription[] {
  const diagnoses = [...ruleSet.diagnoses.values()].filter(({ name }) => !ruleSet.rules.has(name));
  return [...ruleSet.rules.values(), ...diagnoses].map((spec) => describeOne(spec, ruleSet));
}

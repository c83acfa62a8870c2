import { suggestion } from '../input/issue-text.ts';
import type { KeyPath, Problem } from '../input/yaml-source.ts';
import type { References } from './expression/expression.ts';
import { CASE_NAMES, RULE_NAMES, SAMPLE_VALUES } from './names.ts';
import type { DiagnosisSpec, RuleFile, RuleSpec } from './rule-file.ts';
import type { RuleSet } from './rule-set.ts';
import type { Override } from './settings.ts';

/** What the expressions at one place may refer to. */
type Allowed = References;

function isReferences(value: object): value is References {
  return 'evaluate' in value || 'render' in value;
}

/** Every expression and template below `value`, with its path. */
function referencesIn(value: unknown, path: KeyPath): [KeyPath, References][] {
  if (typeof value !== 'object' || value === null) return [];
  if (isReferences(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, child]) =>
    referencesIn(child, key === 'given' ? path : [...path, key]),
  );
}

export function factsReadBy(spec: RuleSpec | DiagnosisSpec): string[] {
  return [...new Set(referencesIn(spec, []).flatMap(([, { facts }]) => facts))];
}

function unknown(what: string, used: string[], known: string[], path: KeyPath): Problem[] {
  return [...new Set(used)]
    .filter((name) => !known.includes(name))
    .map((name) => ({ path, message: `unknown ${what} "${name}"${suggestion(name, known)}` }));
}

function checkReferences(value: unknown, allowed: Allowed, path: KeyPath): Problem[] {
  return referencesIn(value, path).flatMap(([at, used]) => [
    ...unknown('name', used.names, allowed.names, at),
    ...unknown('limit', used.limits, allowed.limits, at),
    ...unknown('fact', used.facts, allowed.facts, at),
  ]);
}

/** Each definition may use those before it. Adds the defined names to `allowed`. */
function checkDefinitions(definitions: object, allowed: Allowed, path: KeyPath): Problem[] {
  return Object.entries(definitions).flatMap(([name, expression]) => {
    const problems = checkReferences(expression, allowed, [...path, 'let', name]);
    allowed.names.push(name);
    return problems;
  });
}

function checkProfiles(spec: RuleSpec | DiagnosisSpec, path: KeyPath): Problem[] {
  return Object.entries(spec.profiles).flatMap(([name, { limits = {} }]) =>
    unknown('limit', Object.keys(limits), Object.keys(spec.limits), [...path, 'profiles', name]),
  );
}

function valuesOf(rule: RuleSpec): string[] {
  return [...rule.on.flatMap((type) => SAMPLE_VALUES.get(type) ?? []), ...rule.reads];
}

function assertedBy(diagnosis: DiagnosisSpec): string[] {
  return diagnosis.steps.flatMap((step) => step.assert ?? []);
}

function allFacts({ rules, diagnoses }: RuleSet): string[] {
  return [...rules.keys(), ...[...diagnoses.values()].flatMap(assertedBy)];
}

/** What a diagnosis may read by name from the facts that start it. */
function caseNames(facts: string[], ruleSet: RuleSet): string[] {
  const rules = facts.flatMap((name) => ruleSet.rules.get(name) ?? []);
  const carried = (rule: RuleSpec): string[] => [
    ...valuesOf(rule),
    ...Object.keys(rule.let),
    ...Object.keys(rule.gather),
  ];
  return [...CASE_NAMES, ...rules.flatMap(carried)];
}

function checkRule(rule: RuleSpec, ruleSet: RuleSet, path: KeyPath): Problem[] {
  const order = [...ruleSet.rules.keys()];
  const limits = Object.keys(rule.limits);
  const given = [...RULE_NAMES, ...valuesOf(rule)];
  const allowed = { names: [...given], limits, facts: order.slice(0, order.indexOf(rule.name)) };
  const { conclude, let: definitions, ...conditions } = rule;
  const types = rule.reads.length > 0 ? [] : rule.on;
  const concluding = { names: caseNames([rule.name], ruleSet), limits, facts: allFacts(ruleSet) };
  const hidden = Object.keys(definitions).filter((name) => given.includes(name));
  return [
    ...unknown('sample type', types, [...SAMPLE_VALUES.keys()], [...path, 'on']),
    ...hidden.map((name) => ({ path: [...path, 'let', name], message: 'this name is taken' })),
    ...checkDefinitions(definitions, allowed, path),
    ...checkReferences(conditions, allowed, path),
    ...checkReferences(conclude, concluding, [...path, 'conclude']),
    ...checkProfiles(rule, path),
  ];
}

/** Whether what a diagnosis asserts leads back to it, so that it would keep itself going. */
function feedsItself(diagnosis: DiagnosisSpec, { diagnoses }: RuleSet): boolean {
  const reached = new Set(assertedBy(diagnosis));
  for (const fact of reached) {
    for (const next of diagnoses.values()) {
      if (!next.on.includes(fact) && !next.watches.includes(fact)) continue;
      if (next.name === diagnosis.name) return true;
      for (const asserted of assertedBy(next)) reached.add(asserted);
    }
  }
  return false;
}

function checkDiagnosis(diagnosis: DiagnosisSpec, ruleSet: RuleSet, path: KeyPath): Problem[] {
  const facts = allFacts(ruleSet);
  const limits = Object.keys(diagnosis.limits);
  const allowed = { names: caseNames(diagnosis.on, ruleSet), limits, facts };
  const problems = [
    ...unknown('fact', diagnosis.on, facts, [...path, 'on']),
    ...checkProfiles(diagnosis, path),
  ];
  if (ruleSet.rules.has(diagnosis.name)) {
    problems.push({ path: [...path, 'name'], message: 'a rule has this name' });
  }
  if (feedsItself(diagnosis, ruleSet)) {
    problems.push({ path, message: 'what this diagnosis asserts leads back to itself' });
  }
  diagnosis.steps.forEach(({ if: guard, ask, let: definitions, ...actions }, index) => {
    const at = [...path, 'steps', index];
    problems.push(...checkReferences({ if: guard, ask }, allowed, at));
    if (actions.as !== undefined) allowed.names.push(actions.as);
    problems.push(
      ...checkDefinitions(definitions, allowed, at),
      ...checkReferences(actions, allowed, at),
    );
    if (ruleSet.rules.has(actions.assert ?? '')) {
      problems.push({ path: [...at, 'assert'], message: 'a rule has this name' });
    }
  });
  return problems;
}

export function checkOverride(override: Override, ruleSet: RuleSet, path: KeyPath): Problem[] {
  const all = [...ruleSet.rules.values(), ...ruleSet.diagnoses.values()];
  const misnamed = unknown(
    'rule',
    override.rule ?? [],
    all.map(({ name }) => name),
    [...path, 'rule'],
  );
  if (misnamed.length > 0) return misnamed;
  if (override.limits !== undefined && override.rule === undefined) {
    return [{ path: [...path, 'limits'], message: 'say with "rule" whose limits these are' }];
  }
  const targets = all.filter(({ name }) => override.rule?.includes(name) ?? true);
  const limits = targets.flatMap((target) => Object.keys(target.limits));
  const profiles = targets.flatMap((target) => Object.keys(target.profiles));
  const problems = [
    ...unknown('limit', Object.keys(override.limits ?? {}), limits, [...path, 'limits']),
    ...unknown('profile', override.profile ? [override.profile] : [], profiles, [
      ...path,
      'profile',
    ]),
  ];
  if ((override.for ?? override.clearFor) && !targets.some((target) => 'when' in target)) {
    problems.push({ path, message: '"for" and "clearFor" belong to a rule, not to a diagnosis' });
  }
  return problems;
}

function checkOwnRule(rule: RuleSpec, ruleSet: RuleSet, path: KeyPath): Problem[] {
  const isRead = (other: RuleSpec): boolean => factsReadBy(other).includes(rule.name);
  if (ruleSet.rules.get(rule.name)?.announced || [...ruleSet.rules.values()].some(isRead))
    return [];
  return [{ path, message: 'nothing comes of this rule: add "conclude", or a diagnosis "on" it' }];
}

/** `ownNames` collects the names in the operator's files, and is absent for a built-in file. */
export function checkRuleFile(
  { name: source, content }: { name: string; content: RuleFile },
  ruleSet: RuleSet,
  ownNames: Set<string> | undefined,
): Problem[] {
  const problems: Problem[] = [];
  const claim = (name: string, path: KeyPath): void => {
    if (ownNames?.has(name)) problems.push({ path, message: `"${name}" is defined twice` });
    ownNames?.add(name);
  };
  content.rules.forEach((rule, index) => {
    claim(rule.name, ['rules', index, 'name']);
    if (ruleSet.rules.get(rule.name)?.source !== source) return;
    problems.push(...checkRule(rule, ruleSet, ['rules', index]));
    if (ownNames) problems.push(...checkOwnRule(rule, ruleSet, ['rules', index]));
  });
  content.diagnoses.forEach((diagnosis, index) => {
    claim(diagnosis.name, ['diagnoses', index, 'name']);
    if (ruleSet.diagnoses.get(diagnosis.name)?.source !== source) return;
    problems.push(...checkDiagnosis(diagnosis, ruleSet, ['diagnoses', index]));
  });
  content.overrides.forEach((override, index) => {
    problems.push(...checkOverride(override, ruleSet, ['overrides', index]));
  });
  return problems;
}

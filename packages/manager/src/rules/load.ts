import { readdirSync, readFileSync } from 'node:fs';
import { InputError } from '@netverdict/proto';
import { type Problem, YamlSource } from '../input/yaml-source.ts';
import { checkOverride, checkRuleFile, factsReadBy } from './check.ts';
import {
  CASE_FIELDS,
  DEFAULT_RECHECK_MS,
  type DiagnosisSpec,
  type RuleFile,
  type RuleSpec,
  ruleFileSchema,
} from './rule-file.ts';
import type { Diagnosis, Rule, RuleSet } from './rule-set.ts';
import type { Override, RuleSettings } from './settings.ts';

export interface RuleFileText {
  /** As shown in messages and traces. */
  name: string;
  text: string;
}

interface LoadedFile {
  name: string;
  source: YamlSource;
  content: RuleFile;
}

/** A mistake in the `rules` section of the configuration. Paths start inside that section. */
export class RuleSettingsError extends InputError {
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    super(problems.map(({ path, message }) => `rules.${path.join('.')}: ${message}`).join('\n'));
    this.problems = problems;
  }
}

const BUILT_IN_FOLDER = new URL('../../rules/', import.meta.url);

function parseFile({ name, text }: RuleFileText): LoadedFile {
  const source = new YamlSource(text, name);
  return { name, source, content: source.validate(ruleFileSchema) };
}

let builtIn: LoadedFile[] | undefined;

function builtInFiles(): LoadedFile[] {
  builtIn ??= readdirSync(BUILT_IN_FOLDER)
    .filter((name) => name.endsWith('.yaml'))
    .sort()
    .map((name) =>
      parseFile({
        name: `built-in/${name}`,
        text: readFileSync(new URL(name, BUILT_IN_FOLDER), 'utf8'),
      }),
    );
  return builtIn;
}

/** A rule that concludes by itself is a diagnosis of one step, under the rule's name. */
function shortDiagnoses({
  name,
  description,
  limits,
  profiles,
  conclude,
}: RuleSpec): DiagnosisSpec[] {
  if (conclude === undefined) return [];
  const steps = [{ let: {}, conclude }];
  const per = [...CASE_FIELDS];
  const recheck = DEFAULT_RECHECK_MS;
  return [{ name, description, limits, profiles, enabled: true, on: [name], per, recheck, steps }];
}

function combine(files: LoadedFile[], gateways: string[]): RuleSet {
  const rules = new Map<string, Rule>();
  const diagnoses = new Map<string, Diagnosis>();
  for (const { name: source, content } of files) {
    for (const rule of content.rules) {
      rules.set(rule.name, { ...rule, source, announced: false });
      diagnoses.delete(rule.name);
    }
    for (const diagnosis of [...content.rules.flatMap(shortDiagnoses), ...content.diagnoses]) {
      diagnoses.set(diagnosis.name, { ...diagnosis, source, watches: factsReadBy(diagnosis) });
    }
  }
  const needed = new Set([...diagnoses.values()].flatMap(({ on, watches }) => [...on, ...watches]));
  for (const rule of rules.values()) rule.announced = needed.has(rule.name);
  const overrides = files.flatMap(({ content }) => content.overrides);
  return { rules, diagnoses, overrides, gateways: new Set(gateways) };
}

/** Compiles the built-in rules and the operator's. Throws an `InputError` at any mistake. */
export function loadRules(
  settings: RuleSettings,
  readFile: (path: string) => RuleFileText,
): RuleSet {
  const own = settings.files.map((path) => parseFile(readFile(path)));
  const files = [...builtInFiles(), ...own];
  const ruleSet = combine(files, settings.gateways);
  const ownNames = new Set<string>();
  // The operator's files come first: a built-in one can only be broken by what they replace.
  for (const file of [...own, ...builtInFiles()]) {
    const problems = checkRuleFile(file, ruleSet, own.includes(file) ? ownNames : undefined);
    if (problems.length > 0) file.source.fail(problems);
  }
  return withOverrides(ruleSet, settings.overrides);
}

/** Throws `RuleSettingsError` when an override names what the rules do not have. */
export function withOverrides(ruleSet: RuleSet, overrides: Override[]): RuleSet {
  const problems = overrides.flatMap((override, index) =>
    checkOverride(override, ruleSet, ['overrides', index]),
  );
  if (problems.length > 0) throw new RuleSettingsError(problems);
  return { ...ruleSet, overrides: [...ruleSet.overrides, ...overrides] };
}

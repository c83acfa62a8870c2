import {
  isVariable,
  type KifValue,
  KqmlError,
  matchesPattern,
  type Pattern,
  type Sentence,
} from '@netverdict/proto';
import type { Skill } from '../collector.ts';

/** More digits than this say nothing of a measured rate, and make messages hard to read. */
const DECIMALS = 2;

function rounded(value: KifValue): KifValue {
  return typeof value === 'number' ? Number(value.toFixed(DECIMALS)) : value;
}

/** Finds the skill that a question is for. Throws `KqmlError` if the question is malformed. */
export function chooseSkill(skills: Skill[], { predicate, values }: Pattern): Skill {
  const candidates = skills.filter((skill) => skill.predicate === predicate);
  const [first] = candidates;
  if (first === undefined) throw new Error(`this agent does not know the relation ${predicate}`);
  const isWellFormed =
    values.length === first.given.length + first.answers.length &&
    !values.slice(0, first.given.length).some(isVariable);
  if (!isWellFormed) {
    const usage = [predicate, ...first.given, ...first.answers.map((name) => `?${name}`)];
    throw new KqmlError(`ask it as (${usage.join(' ')})`);
  }
  const skill = candidates.find(({ subjects }) => subjects.includes(String(values[0])));
  if (skill === undefined) throw new Error(`this agent does not watch ${values[0]}`);
  return skill;
}

/** The facts that fit a question, best first. */
export async function lookUp(skill: Skill, pattern: Pattern): Promise<Sentence[]> {
  const given = pattern.values.slice(0, skill.given.length) as KifValue[];
  const rows = await skill.lookup([String(given[0]), ...given.slice(1)]);
  return rows
    .map((row) => ({ predicate: skill.predicate, values: [...given, ...row.map(rounded)] }))
    .filter((fact) => matchesPattern(pattern, fact));
}

import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@netverdict/proto';
import type { z } from 'zod';
import { describeIssue, flattenIssues } from './issue-text.ts';
import { type KeyPath, YamlDocument } from './yaml-document.ts';

export type { KeyPath };

export interface Problem {
  path: KeyPath;
  message: string;
}

const MAX_PROBLEMS_SHOWN = 20;
/** Mending one scalar can uncover another only through nested unions, so few rounds are needed. */
const MAX_MENDING_ROUNDS = 4;

function formatPath(path: KeyPath): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').replace(/^\./, '');
}

/** Lists each problem after its place, as far as a person would read. */
export function problemsError(problems: Problem[], placeOf: (path: KeyPath) => string): InputError {
  const lines = problems.slice(0, MAX_PROBLEMS_SHOWN).map(({ path, message }) => {
    const key = path.length > 0 ? `${formatPath(path)}: ` : '';
    return `${placeOf(path)}: ${key}${message}`;
  });
  const unshown = problems.length - lines.length;
  if (unshown > 0) lines.push(`and ${unshown} more`);
  return new InputError(lines.join('\n'));
}

/** A YAML or JSON file that is checked against a schema. */
export class YamlSource extends YamlDocument {
  /**
   * Checks `value`, which has this file's layout. Where the schema wants text, a scalar such as
   * `007` or `true` is taken as it was typed, and a key with no value counts as left out.
   * Problems that are already `known` are reported along with the rest.
   */
  validate<Output>(
    schema: z.ZodType<Output>,
    value: unknown = this.toValue(),
    known: Problem[] = [],
  ): Output {
    for (let round = 0; ; round++) {
      const result = schema.safeParse(value, { error: describeIssue });
      if (result.success && known.length === 0) return result.data;
      const issues = flattenIssues(result.error?.issues ?? []);
      const mended = issues.filter((issue) => this.#mend(value, issue));
      if (mended.length === 0 || round === MAX_MENDING_ROUNDS) {
        const isKnown = ({ path }: Problem): boolean =>
          known.some((other) => isDeepStrictEqual(other.path, path));
        this.fail([...issues.flatMap(toProblems).filter((problem) => !isKnown(problem)), ...known]);
      }
    }
  }

  /** Fails if there are any problems. */
  refuse(problems: Problem[]): void {
    if (problems.length > 0) this.fail(problems);
  }

  /** Throws an `InputError` that names file, line and key of each problem. */
  fail(problems: Problem[]): never {
    throw problemsError(problems, (path) => this.placeOf(path));
  }

  #mend(root: unknown, issue: z.core.$ZodIssue): boolean {
    const key = issue.path.at(-1);
    type Holder = Record<PropertyKey, unknown> | undefined;
    const holder = issue.path.slice(0, -1).reduce((at, step) => (at as Holder)?.[step], root);
    if (key === undefined || typeof holder !== 'object' || holder === null) return false;
    const current: unknown = Reflect.get(holder, key);
    if (current === null && !Array.isArray(holder)) return Reflect.deleteProperty(holder, key);
    const wanted = issue.code === 'invalid_type' ? issue.expected : undefined;
    if (wanted === 'number' && typeof current === 'string' && /^-?\d+(\.\d+)?$/.test(current)) {
      return Reflect.set(holder, key, Number(current));
    }
    const wasTakenFromText = typeof current === 'number' || typeof current === 'boolean';
    const typed = wanted === 'string' && wasTakenFromText ? this.typedAt(issue.path) : undefined;
    return typed !== undefined && Reflect.set(holder, key, typed);
  }
}

export function toProblems(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code !== 'unrecognized_keys') return [issue];
  const messages = issue.message.split('\n');
  return issue.keys.map((key, index) => ({
    path: [...issue.path, key],
    message: messages[index] ?? 'unknown key',
  }));
}

/** Reads YAML or JSON. Throws an `InputError` that names file, line and key. */
export function parseYaml<Output>(
  text: string,
  fileName: string,
  schema: z.ZodType<Output>,
): Output {
  return new YamlSource(text, fileName).validate(schema);
}

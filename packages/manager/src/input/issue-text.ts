import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';

/** `; did you mean "x"?` when one of `known` is near enough to be a slip, otherwise nothing. */
export function suggestion(word: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const lookalike = known.find((each) => each.normalize('NFKC') === word.normalize('NFKC'));
  if (lookalike !== undefined && lookalike !== word) {
    return `; "${lookalike}" looks the same, but a letter or a space is encoded otherwise`;
  }
  const typed = word.toLowerCase();
  const nearest = closest(typed, known);
  const isSlip = distance(typed, nearest.toLowerCase()) <= Math.max(2, word.length / 3);
  const match = isSlip ? nearest : known.find((key) => typed.length > 2 && key.startsWith(typed));
  return match === undefined ? '' : `; did you mean "${match}"?`;
}

const TYPE_WORDS: Record<string, string> = {
  array: 'a list',
  object: 'keys and values',
  record: 'keys and values',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

function unknownKeys(keys: string[], schema: unknown): string {
  const known = Object.keys((schema as Partial<z.ZodObject> | undefined)?.shape ?? {});
  const fallback = known.length > 0 ? `; expected one of ${known.join(', ')}` : '';
  return keys.map((key) => `unknown key${suggestion(key, known) || fallback}`).join('\n');
}

/**
 * Words for zod's issues that never repeat a value, since it may be a secret.
 * Unknown keys get one line each, in the order of `issue.keys`.
 */
export function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return unknownKeys(issue.keys, issue.inst);
    case 'invalid_type': {
      const expected = `expected ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
      return issue.input === undefined ? `missing; ${expected}` : expected;
    }
    case 'invalid_value':
      return `expected one of ${issue.values.join(', ')}`;
    case 'invalid_key':
      return issue.issues[0]?.message;
    case 'invalid_union':
      if (!Array.isArray(issue.options)) return undefined;
      return `expected one of ${issue.options.filter((option) => option !== undefined).join(', ')}`;
    default:
      return undefined;
  }
}

type Issue = z.core.$ZodIssue;

/** Of a union's failed branches, reports the one whose shape the input has. */
export function flattenIssues(issues: readonly Issue[], prefix: PropertyKey[] = []): Issue[] {
  return issues.flatMap((issue) => {
    const path = [...prefix, ...issue.path];
    if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [{ ...issue, path }];
    const hasOtherShape = (branch: Issue[]): boolean =>
      branch.some((inner) => inner.code === 'invalid_type' && inner.path.length === 0);
    const fitting = issue.errors.filter((branch) => !hasOtherShape(branch));
    const [best = []] =
      fitting.length > 0 ? fitting.sort((a, b) => a.length - b.length) : issue.errors;
    return flattenIssues(best, path);
  });
}

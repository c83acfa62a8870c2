import { isWord, KQML_MAX_BYTES, KqmlError, printTerm, type Term } from './term.ts';

/** Null is unknown, and is written `nil`. */
export type KifValue = string | number | null;

/** An argument of a question that the answer fills in, written `?name`. */
export interface KifVariable {
  variable: string;
}

/** `(predicate argument...)`: a fact, or with variables a question. */
export interface Sentence<Argument = KifValue> {
  predicate: string;
  values: Argument[];
}

export type Pattern = Sentence<KifValue | KifVariable>;

/** Leaves room for the envelope around a content. */
const MAX_CONTENT_BYTES = KQML_MAX_BYTES - 4_096;

export function isVariable(value: KifValue | KifVariable): value is KifVariable {
  return typeof value === 'object' && value !== null;
}

export function sentenceToTerm({ predicate, values }: Pattern): Term {
  const terms = values.map((value): Term => {
    if (isVariable(value)) return { word: `?${value.variable}` };
    return value ?? { word: 'nil' };
  });
  return [{ word: predicate }, ...terms];
}

/** Bare words count as text, so `users` and `"users"` are the same argument. */
export function patternFromTerm(term: Term | undefined): Pattern {
  const [head, ...rest] = Array.isArray(term) ? term : [];
  if (!isWord(head)) throw new KqmlError('the content must be (relation argument...)');
  const values = rest.map((argument) => {
    if (Array.isArray(argument)) throw new KqmlError(`an argument of ${head.word} is a list`);
    if (!isWord(argument)) return argument;
    if (argument.word.startsWith('?')) return { variable: argument.word.slice(1) };
    return argument.word.toLowerCase() === 'nil' ? null : argument.word;
  });
  return { predicate: head.word.toLowerCase(), values };
}

/** One fact alone, or `(and fact...)`. Facts that do not fit into one message are left off. */
export function factsToTerm(facts: Sentence[]): Term {
  const terms: Term[] = [];
  let bytes = 0;
  for (const fact of facts) {
    const term = sentenceToTerm(fact);
    bytes += Buffer.byteLength(printTerm(term)) + 1;
    if (bytes > MAX_CONTENT_BYTES) break;
    terms.push(term);
  }
  return terms.length === 1 && terms[0] ? terms[0] : [{ word: 'and' }, ...terms];
}

export function factsFromTerm(term: Term | undefined): Sentence[] {
  const [head, ...rest] = Array.isArray(term) ? term : [];
  if (isWord(head) && head.word.toLowerCase() === 'and') return rest.flatMap(factsFromTerm);
  const { predicate, values } = patternFromTerm(term);
  const known = values.filter((value): value is KifValue => !isVariable(value));
  if (known.length < values.length) throw new KqmlError('a fact cannot hold a variable');
  return [{ predicate, values: known }];
}

/** Whether the fact fits. A variable used twice stands for one value; a bare `?` for any. */
export function matchesPattern(pattern: Pattern, fact: Sentence): boolean {
  if (pattern.predicate !== fact.predicate) return false;
  if (pattern.values.length !== fact.values.length) return false;
  const bound = new Map<string, KifValue>();
  return pattern.values.every((wanted, index) => {
    const value = fact.values[index] ?? null;
    if (!isVariable(wanted)) return wanted === value;
    if (wanted.variable === '') return true;
    if (!bound.has(wanted.variable)) bound.set(wanted.variable, value);
    return bound.get(wanted.variable) === value;
  });
}

import { isWord, KqmlError, nameTerm, parseTerm, printTerm, type Term, termText } from './term.ts';

export const PERFORMATIVES = [
  'register',
  'unregister',
  'advertise',
  'ask-one',
  'ask-all',
  'subscribe',
  'discard',
  'tell',
  'untell',
  'sorry',
  'error',
] as const;
export type Performative = (typeof PERFORMATIVES)[number];

export const KQML_LANGUAGE = 'KIF';
export const KQML_ONTOLOGY = 'lan-fault';

export interface KqmlMessage {
  performative: Performative;
  /** By keyword, in lower case and without the colon, in the order written. */
  parameters: Map<string, Term>;
}

/** Strings in these parameters are names, and are printed bare where they can be. */
const NAME_PARAMETERS = new Set(['sender', 'receiver', 'reply-with', 'in-reply-to', 'name']);

/** Builds a message, leaving out the parameters that are undefined. */
export function kqmlMessage(
  performative: Performative,
  given: Record<string, Term | undefined>,
): KqmlMessage {
  const parameters = new Map<string, Term>();
  for (const [keyword, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const isName = typeof value === 'string' && NAME_PARAMETERS.has(keyword);
    parameters.set(keyword, isName ? nameTerm(value) : value);
  }
  return { performative, parameters };
}

/** A parameter that is a word, a string or a number, as text. */
export function parameterText(message: KqmlMessage, keyword: string): string | undefined {
  const value = message.parameters.get(keyword);
  return typeof value === 'number' ? String(value) : termText(value);
}

/** Reads a message, which may be the content of another. Throws `KqmlError`. */
export function messageFromTerm(term: Term | undefined): KqmlMessage {
  const [head, ...rest] = Array.isArray(term) ? term : [];
  if (!isWord(head)) throw new KqmlError('a message is a list that starts with a performative');
  const performative = PERFORMATIVES.find((known) => known === head.word.toLowerCase());
  if (performative === undefined) {
    throw new KqmlError(`unknown performative ${head.word}; use ${PERFORMATIVES.join(', ')}`);
  }
  const parameters = new Map<string, Term>();
  for (let index = 0; index < rest.length; index += 2) {
    const [key, value] = [rest[index], rest[index + 1]];
    if (!isWord(key) || !/^:./.test(key.word)) {
      throw new KqmlError(`expected a :keyword as item ${index + 2} of the ${performative}`);
    }
    const keyword = key.word.slice(1).toLowerCase();
    if (value === undefined) throw new KqmlError(`:${keyword} has no value`);
    if (parameters.has(keyword)) throw new KqmlError(`:${keyword} is given twice`);
    parameters.set(keyword, value);
  }
  return { performative, parameters };
}

export function messageToTerm({ performative, parameters }: KqmlMessage): Term {
  const pairs = [...parameters].flatMap(([keyword, value]) => [{ word: `:${keyword}` }, value]);
  return [{ word: performative }, ...pairs];
}

export function parseKqml(text: string): KqmlMessage {
  return messageFromTerm(parseTerm(text));
}

export function printKqml(message: KqmlMessage): string {
  return printTerm(messageToTerm(message));
}

/** A message as a line of conversation. */
export interface Utterance {
  sender: string;
  receiver: string;
  /** The performative, such as `ask-all`. */
  verb: string;
  content: string;
}

const TOKEN = /"(?:[^"\\]|\\.)*"?|[()]|[^\s()"]+/gs;

/** The parts of the outermost list, each as its text. A message that was cut short ends early. */
function partsOf(message: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of message.matchAll(TOKEN)) {
    if (depth === 1) start = index;
    if (token === '(') depth++;
    if (token === ')') depth--;
    if (depth === 1 && token !== '(') parts.push(message.slice(start, index + token.length));
  }
  return depth > 1 ? [...parts, `${message.slice(start)}…`] : parts;
}

export function readUtterance(message: string): Utterance {
  const [verb = '', ...rest] = partsOf(message);
  const parameter = (name: string): string | undefined =>
    rest.find((_, index) => index % 2 === 1 && rest[index - 1] === name);
  return {
    verb,
    sender: parameter(':sender') ?? 'unknown',
    receiver: parameter(':receiver') ?? 'unknown',
    content: parameter(':content') ?? parameter(':comment') ?? '',
  };
}

/** Null stands for `nil`, which is unknown. */
export type AnswerValue = string | number | null;

export interface Answers {
  /** Without their question marks. */
  variables: string[];
  rows: AnswerValue[][];
}

function valueIn(term: string): AnswerValue {
  if (term.startsWith('"')) return term.slice(1, -1).replace(/\\(.)/gs, '$1');
  if (term === 'nil') return null;
  return Number.isFinite(Number(term)) ? Number(term) : term;
}

/** What a reply puts for the variables of a question. Undefined if it is anything else, or cut short. */
export function answersOf(question: string, reply: string): Answers | undefined {
  const asked = partsOf(question);
  const [connective, ...joined] = partsOf(reply);
  const sentences = (connective === 'and' ? joined : [reply]).map(partsOf);
  const fits = (terms: string[]): boolean => terms.length === asked.length && terms[0] === asked[0];
  const isOpen = (_: string, index: number): boolean => asked[index]?.startsWith('?') ?? false;
  const variables = asked.filter(isOpen).map((name) => name.slice(1));
  if (variables.length === 0 || !reply.endsWith(')') || !sentences.every(fits)) return undefined;
  return { variables, rows: sentences.map((terms) => terms.filter(isOpen).map(valueIn)) };
}

/** `Asked a (top-talker "users" "bytes"): …` becomes `Asked a about top talker (users, bytes): …`. */
export function inWords(sentence: string): string {
  return sentence.replace(/\((?:"(?:[^"\\]|\\.)*"|[^()"])+\)(?=: )/, (topic) => {
    const [predicate = '', ...given] = partsOf(topic);
    const subject = given.length > 0 ? ` (${given.map(valueIn).join(', ')})` : '';
    return `about ${predicate.replaceAll('-', ' ')}${subject}`;
  });
}

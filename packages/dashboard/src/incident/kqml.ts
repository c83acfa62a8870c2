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

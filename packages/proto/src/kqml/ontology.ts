import { type KqmlMessage, kqmlMessage, messageFromTerm, messageToTerm } from './message.ts';
import { isVariable, patternFromTerm, sentenceToTerm } from './sentence.ts';
import { KqmlError, type Term, termText } from './term.ts';

/** The managers' roles (Cho, Ahn and Chung). No agent's name may start with `@`. */
export const KQML_ROLES = {
  monitoring: '@fma',
  systemLocation: '@sla',
  applicationLocation: '@ala',
  userInterface: '@uia',
  control: '@fmca',
  information: '@fima',
} as const;

/** Registrations and subscriptions lapse after this long; repeat them three times as often. */
export const KQML_LEASE_MS = 180_000;

/** A relation that a participant can answer: `(predicate given... answers...)`. */
export interface Advertisement {
  predicate: string;
  /** The values that the first argument may have. */
  subjects: string[];
  given: string[];
  answers: string[];
}

/** Keeps an advertisement within the size limit even when every name is as long as can be. */
const SUBJECTS_PER_MESSAGE = 100;

/** The parameters of the `advertise` messages that together announce a relation. */
export function advertisementParts(advertisement: Advertisement): Record<string, Term>[] {
  const { predicate, subjects, given, answers } = advertisement;
  const values = [...given, ...answers].map((variable) => ({ variable }));
  const ask = kqmlMessage('ask-all', { content: sentenceToTerm({ predicate, values }) });
  const parts: Record<string, Term>[] = [];
  for (let start = 0; start < subjects.length; start += SUBJECTS_PER_MESSAGE) {
    const part = subjects.slice(start, start + SUBJECTS_PER_MESSAGE);
    parts.push({ content: messageToTerm(ask), given: given.length, subjects: part });
  }
  return parts;
}

/** Throws `KqmlError`. */
export function readAdvertisement({ parameters }: KqmlMessage): Advertisement {
  const ask = messageFromTerm(parameters.get('content'));
  const { predicate, values } = patternFromTerm(ask.parameters.get('content'));
  const names = values.filter(isVariable).map(({ variable }) => variable);
  if (names.length < values.length) throw new KqmlError('advertise every argument as a ?variable');
  const given = parameters.get('given') ?? 1;
  if (typeof given !== 'number' || !Number.isInteger(given) || given < 1 || given > names.length) {
    throw new KqmlError(`:given must be a whole number from 1 to ${names.length}`);
  }
  const subjects = parameters.get('subjects');
  if (!Array.isArray(subjects)) throw new KqmlError(':subjects must be a list of names');
  return {
    predicate,
    subjects: subjects.map((subject) => termText(subject) ?? String(subject)),
    given: names.slice(0, given),
    answers: names.slice(given),
  };
}

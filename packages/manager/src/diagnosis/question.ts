import type { KifValue } from '@netverdict/proto';

/** Something that the deciding stage wants said in KQML. Plain JSON. */
export interface Question {
  id: string;
  /** `ask-all` unless given. With `tell` and `untell`, `given` is the whole fact. */
  performative?: 'tell' | 'untell';
  /** The agent to prefer among those that advertised the relation for this subject. */
  agent?: string;
  /** Agents of other sites are not asked about a segment, since its name may recur there. */
  site?: string;
  predicate: string;
  /** The arguments that the asker fills in, the segment or device first. */
  given: KifValue[];
  /** How long the asker waits. Without it the answer is not handed back. */
  timeoutMs?: number;
}

/** One row of an answer, by argument name in camel case. Unknown values are absent. */
export type AnswerRow = Record<string, string | number>;

export interface Answer {
  questionId: string;
  /** Who was asked; absent when nobody had advertised the relation. */
  agent?: string;
  /** Best first. */
  rows: AnswerRow[];
  /** Why there is no answer. */
  problem?: string;
  /** The KQML texts that were exchanged, in order. */
  messages: string[];
}

/** `packet-share` in KIF is `packetShare` in a rule. */
export function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

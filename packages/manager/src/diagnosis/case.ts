import type { Sentence } from '@netverdict/proto';
import type { Verdict } from '../pipeline/verdict.ts';
import type { Answer } from './question.ts';

/** One question of a case. */
export interface Inquiry {
  id: string;
  /** The question in short, which also identifies it within its case. */
  topic: string;
  deadlineMs: number;
  answer?: Answer;
  answeredMs?: number;
}

/** What a case has concluded. */
export interface Outcome {
  verdict: Verdict;
  rank: number;
  partial: boolean;
  /** How far past its limit the leading fact was. */
  excess?: { factId: string; amount: number };
  /** The fault in KIF, layer by layer, with null for its id. */
  layers: Sentence[];
}

/** One diagnosis at work on one group of facts. */
export interface Case {
  key: string;
  diagnosis: string;
  site: string;
  /** The facts that hold and that it starts from. */
  factIds: string[];
  /** The ids of the facts that it asserts. */
  asserted: string[];
  inquiries: Inquiry[];
  /** When its steps are to be run again. */
  dueMs?: number;
  /** When its answers are too old, and its questions are put again. */
  recheckMs?: number;
  /** Rounds of questions in a row that left something unknown. */
  partialRounds: number;
  outcome?: Outcome;
}

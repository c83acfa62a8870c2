import type { Assignment, Observation } from '@netverdict/proto';
import type { Logger } from 'pino';

/** A source of observations. It knows nothing of the bus. */
export interface Collector {
  readonly name: string;
  /** The part of an assignment that it depends on. When that changes, `run` is started afresh. */
  share(assignment: Assignment): unknown;
  /**
   * Collects until `context.signal` aborts, then frees what it holds and resolves; it may resolve
   * at once when it has nothing to do. To reject is to say that it cannot work at all: the error's
   * message tells the operator what to grant or mend, the other collectors carry on, and this one
   * is tried again later.
   */
  run(context: CollectorContext): Promise<void>;
}

export interface CollectorContext {
  assignment: Assignment;
  signal: AbortSignal;
  log: Logger;
  /** A folder of this collector's own, for what it wants to remember over a restart. */
  stateDir: string;
  /** Never blocks or throws. The agent splits, buffers and publishes. */
  emit(observation: Observation): void;
  /** Shows a fault that stops only part of the work in the agent's status; undefined clears it. */
  setProblem(problem: string | undefined): void;
  /** Lets others ask this collector a kind of question, until the run ends. */
  offer(skill: Skill): void;
}

export type SkillValue = string | number | null;

/**
 * A relation that can be asked in KQML: `(predicate subject given... answers...)`.
 * For example `(top-host "users" "broadcast" ?mac ?ip ?rate ?share)`.
 */
export interface Skill {
  predicate: string;
  /** The segments or devices it can speak of. The first argument is one of these. */
  subjects: string[];
  /** Names of the arguments that the asker must fill in, the subject first. */
  given: string[];
  /** Names of the arguments that an answer fills in. */
  answers: string[];
  /** Rows of `answers`, best first; null for unknown. Rejects with the reason it cannot say. */
  lookup(given: SkillValue[]): Promise<SkillValue[][]>;
}

import type { Calendar } from './calendar.ts';
import type { ParameterSpecs, ParameterValues } from './parameters.ts';

export type Range = readonly [low: number, high: number];
export type Direction = 'high' | 'low';

/** What a method makes of one sample. */
export interface Judgement {
  /** `anomalous` lasts for as long as the anomaly does. */
  status: 'learning' | 'normal' | 'anomalous';
  /** From 0 to 1. The method's own limit is at 0.5, unless the score is a probability. */
  score: number;
  /** Set when an anomaly that is already open has changed enough to be told again. */
  renewed?: boolean;
  /** Which of several inputs strayed most. The first when absent. */
  input?: number;
  /** Where that input was expected, in its own unit. */
  expected?: Range;
  direction?: Direction;
  /** A guess at the kind of anomaly, such as `port-scan`. */
  hint?: string;
  /** The method's own statistics. */
  details?: Record<string, number>;
}

export const LEARNING: Judgement = Object.freeze({ status: 'learning', score: 0 });

/** All that a method knows besides its state. It does not change in a detector's life. */
export interface Setup<Parameters> {
  parameters: Parameters;
  /** The names of the inputs. */
  metrics: readonly string[];
  /** For each input, the smallest deviation that matters. */
  floors: readonly number[];
  intervalMs: number;
  calendar: Calendar;
}

/** A way to detect anomalies. Its state is bounded plain data: JSON types and typed arrays. */
export interface Method<Specs extends ParameterSpecs = ParameterSpecs, State = unknown> {
  summary: string;
  /** Rises when the shape or meaning of `State` changes. */
  stateVersion: number;
  /** Promises that the state is a `FixedShape`, which is cheaper to keep and to store. */
  hasFixedShape?: boolean;
  parameters: Specs;
  /** Present for a method that judges several metrics together: those it takes by default, and how many at most. */
  inputs?: { resource: string; metrics: readonly string[]; most?: number };
  /** Says what is wrong with a combination of parameters that are each in range. */
  check?(parameters: ParameterValues<Specs>): string | undefined;
  start(setup: Setup<ParameterValues<Specs>>): State;
  /**
   * Judges a sample, then learns from it. Times rise strictly. A missing input is NaN, and at
   * least one input is present.
   */
  step(
    state: State,
    timeMs: number,
    values: readonly number[],
    setup: Setup<ParameterValues<Specs>>,
  ): Judgement;
}

/** Maps a statistic to 0..1 so that its limit lands on 0.5. */
export function scoreAgainst(statistic: number, limit: number): number {
  return statistic > 0 ? statistic / (statistic + limit) : 0;
}

import { type Judgement, scoreAgainst } from './method.ts';
import { integer } from './parameters.ts';

/** The most recent samples that a vote can hold. */
const MAX_VOTES = 30;

/** How samples outside a band add up to an alarm. */
export const votingParameters = {
  violations: integer('Samples outside the band that open an alarm', 7, [1, MAX_VOTES]),
  window: integer('The recent samples among which violations count', 9, [1, MAX_VOTES]),
};

export interface Voting {
  violations: number;
  window: number;
}

export function checkVoting({ violations, window }: Voting): string | undefined {
  return violations > window ? 'violations cannot exceed window' : undefined;
}

/** Adds a sample to the bit set `state.votes`, and says whether an alarm is open. */
export function vote(state: { votes: number }, violates: boolean, voting: Voting): boolean {
  state.votes = ((state.votes << 1) | Number(violates)) & (2 ** voting.window - 1);
  let count = 0;
  for (let rest = state.votes; rest !== 0; rest &= rest - 1) count++;
  return count >= voting.violations;
}

export interface Band {
  forecast: number;
  halfWidth: number;
}

export function judgeBand(value: number, { forecast, halfWidth }: Band, open: boolean): Judgement {
  return {
    status: open ? 'anomalous' : 'normal',
    score: scoreAgainst(Math.abs(value - forecast), halfWidth),
    expected: [forecast - halfWidth, forecast + halfWidth],
    direction: value < forecast ? 'low' : 'high',
  };
}

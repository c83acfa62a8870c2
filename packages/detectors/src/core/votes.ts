/** The most recent samples that a vote can hold. */
export const MAX_VOTES = 30;

/** Adds one yes or no to a bit set of the last `window` votes. */
export function castVote(votes: number, yes: boolean, window: number): number {
  return ((votes << 1) | Number(yes)) & (2 ** window - 1);
}

export function countVotes(votes: number): number {
  let count = 0;
  for (let rest = votes; rest !== 0; rest &= rest - 1) count++;
  return count;
}

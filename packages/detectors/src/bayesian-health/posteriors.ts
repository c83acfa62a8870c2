export interface Priors {
  /** That the network is abnormal. */
  network: number;
  /** That a function is abnormal when the network is, and when it is not. */
  givenAbnormal: number;
  givenNormal: number;
}

export const PRIORS = {
  'two-functions': { network: 0.05, givenAbnormal: 0.8, givenNormal: 0.05 },
  'three-functions': { network: 0.01, givenAbnormal: 0.9, givenNormal: 0.1 },
} satisfies Record<string, Priors>;

/** Exact inference in the tree network -> functions, from each function's likelihood ratio. */
export function posteriors(
  ratios: readonly number[],
  priors: Priors,
): { network: number; functions: number[] } {
  const marginal = (prior: number, ratio: number): number => prior * ratio + 1 - prior;
  const abnormal = (prior: number, ratio: number): number =>
    (prior * ratio) / marginal(prior, ratio);

  let odds = priors.network / (1 - priors.network);
  for (const ratio of ratios) {
    odds *= marginal(priors.givenAbnormal, ratio) / marginal(priors.givenNormal, ratio);
  }
  const network = odds / (1 + odds);
  const functions = ratios.map(
    (ratio) =>
      network * abnormal(priors.givenAbnormal, ratio) +
      (1 - network) * abnormal(priors.givenNormal, ratio),
  );
  return { network, functions };
}

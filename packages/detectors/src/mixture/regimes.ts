import { at, mean, sum } from '../core/numbers.ts';

const MAX_ITERATIONS = 60;
const MIN_GAIN_PER_SAMPLE = 1e-5;
const MIN_SHARE = 0.01;

/** One operating mode: y = slope * x + intercept, with Gaussian noise. A plain mean has x = 1. */
export interface Regime {
  share: number;
  slope: number;
  intercept: number;
  sigma: number;
}

export interface Pairs {
  xs: number[];
  ys: number[];
}

export interface Fit {
  regimes: Regime[];
  logLikelihood: number;
}

export function residual({ slope, intercept }: Regime, x: number, y: number): number {
  return y - slope * x - intercept;
}

/** How far each regime is responsible for a sample, and the log of the sample's density. */
export function responsibilities(
  regimes: readonly Regime[],
  x: number,
  y: number,
): { weights: number[]; logDensity: number } {
  const logs = regimes.map(
    (regime) =>
      Math.log(regime.share / (regime.sigma * Math.sqrt(2 * Math.PI))) -
      (residual(regime, x, y) / regime.sigma) ** 2 / 2,
  );
  const peak = Math.max(...logs);
  const densities = logs.map((log) => Math.exp(log - peak));
  const total = sum(densities);
  return { weights: densities.map((each) => each / total), logDensity: peak + Math.log(total) };
}

/** One round of expectation and maximisation. The likelihood is that of the regimes given. */
export function improve(regimes: readonly Regime[], pairs: Pairs, minSigma: number): Fit {
  const rows = pairs.ys.map((y, index) => responsibilities(regimes, at(pairs.xs, index), y));
  const weightsOf = (regime: number): number[] => rows.map(({ weights }) => at(weights, regime));
  const refitted = regimes.map((_, regime) => fitLine(pairs, weightsOf(regime), minSigma));
  return {
    regimes: refitted.filter(({ share }) => share >= MIN_SHARE),
    logLikelihood: sum(rows.map(({ logDensity }) => logDensity)),
  };
}

/** Fits up to `maxRegimes` regimes, and keeps the fit with the lowest information criterion. */
export function fitRegimes(pairs: Pairs, maxRegimes: number, minSigma: number): Regime[] {
  const perRegime = pairs.xs.every((x) => x === pairs.xs[0]) ? 3 : 4;
  let best = { regimes: [] as Regime[], criterion: Infinity };
  for (let count = 1; count <= maxRegimes; count++) {
    const { regimes, logLikelihood } = converge(seed(pairs, count, minSigma), pairs, minSigma);
    const penalty = (perRegime * regimes.length - 1) * Math.log(pairs.ys.length);
    const criterion = penalty - 2 * logLikelihood;
    if (!(criterion < best.criterion)) break;
    best = { regimes, criterion };
  }
  return best.regimes;
}

function converge(regimes: Regime[], pairs: Pairs, minSigma: number): Fit {
  let fit: Fit = { regimes, logLikelihood: -Infinity };
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const before = fit.logLikelihood;
    fit = improve(fit.regimes, pairs, minSigma);
    if (Math.abs(fit.logLikelihood - before) < MIN_GAIN_PER_SAMPLE * pairs.ys.length) break;
  }
  return fit;
}

/** Starts from equal groups of samples, ranked by their residual from one overall line. */
function seed(pairs: Pairs, count: number, minSigma: number): Regime[] {
  const { xs, ys } = pairs;
  const overall = fitLine(pairs, new Array(ys.length).fill(1), minSigma);
  const residuals = ys.map((y, index) => residual(overall, at(xs, index), y));
  const ranked = [...ys.keys()].sort((a, b) => at(residuals, a) - at(residuals, b));
  return Array.from({ length: count }, (_, group) => {
    const weights = new Array<number>(ys.length).fill(0);
    const members = ranked.slice((group * ys.length) / count, ((group + 1) * ys.length) / count);
    for (const index of members) weights[index] = 1;
    return fitLine(pairs, weights, minSigma);
  });
}

/** Weighted least squares. Where x hardly varies, the line goes through the origin or is flat. */
function fitLine({ xs, ys }: Pairs, weights: readonly number[], minSigma: number): Regime {
  const total = sum(weights);
  const average = (term: (x: number, y: number) => number): number => {
    let weighted = 0;
    for (let index = 0; index < weights.length; index++) {
      weighted += at(weights, index) * term(at(xs, index), at(ys, index));
    }
    return weighted / total;
  };
  const [meanX, meanY] = [average((x) => x), average((_, y) => y)];
  const spread = average((x) => (x - meanX) ** 2);
  let slope = meanX === 0 ? 0 : meanY / meanX;
  if (spread > 1e-12 * meanX ** 2) slope = average((x, y) => (x - meanX) * (y - meanY)) / spread;
  const intercept = meanY - slope * meanX;
  const sigma = Math.sqrt(average((x, y) => (y - slope * x - intercept) ** 2));
  return { share: mean(weights), slope, intercept, sigma: Math.max(minSigma, sigma) };
}

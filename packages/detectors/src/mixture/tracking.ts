import { at, clamp, covariance, mean, variance } from '../core/numbers.ts';
import { type Pairs, type Regime, residual, responsibilities } from './regimes.ts';

const FORGETTING = 0.999;
const RESIDUAL_CLIP = 3;
const MAX_AUTOCORRELATION = 0.95;

/** A regime whose slope follows the data. */
export interface TrackedRegime extends Regime {
  /** The weight of the past in the slope, and the least that it may fall to. */
  inertia: number;
  minInertia: number;
  /** Shrinks residuals that are correlated in time, so that their sums have unit variance. */
  damping: number;
}

function standardResidual(regime: Regime, weight: number, x: number, y: number): number {
  const standard = (Math.sqrt(weight) * residual(regime, x, y)) / regime.sigma;
  return clamp(standard, -RESIDUAL_CLIP, RESIDUAL_CLIP);
}

export function startTracking(regimes: readonly Regime[], { xs, ys }: Pairs): TrackedRegime[] {
  const rows = ys.map((y, index) => responsibilities(regimes, at(xs, index), y).weights);
  return regimes.map((regime, which) => {
    const weights = rows.map((row) => at(row, which));
    const errors = weights.map((weight, index) =>
      standardResidual(regime, weight, at(xs, index), at(ys, index)),
    );
    const lagged = covariance(errors.slice(1), errors.slice(0, -1)) / variance(errors);
    const correlation = clamp(lagged || 0, 0, MAX_AUTOCORRELATION);
    const inertia =
      mean(weights.map((weight, index) => weight * at(xs, index) ** 2)) / (1 - FORGETTING);
    const damping = Math.sqrt((1 - correlation) / (1 + correlation));
    return { ...regime, inertia, minInertia: Math.max(1, inertia / 100), damping };
  });
}

/** Returns one residual for each regime and, if `learns`, moves the slopes. */
export function track(regimes: TrackedRegime[], x: number, y: number, learns: boolean): number[] {
  const { weights } = responsibilities(regimes, x, y);
  return regimes.map((regime, which) => {
    const weight = at(weights, which);
    const error = standardResidual(regime, weight, x, y) * regime.damping;
    if (learns) {
      regime.inertia = Math.max(regime.minInertia, FORGETTING * regime.inertia + weight * x * x);
      regime.slope += (weight * x * residual(regime, x, y)) / regime.inertia;
    }
    return error;
  });
}

/** The largest normalised sum over the latest residuals, and how many samples back it starts. */
export function largestDrift(errors: readonly number[][]): { drift: number; samples: number } {
  const sums = errors[0]?.map(() => 0) ?? [];
  let best = { drift: 0, samples: 0 };
  for (let samples = 1; samples <= errors.length; samples++) {
    const latest = errors[errors.length - samples] ?? [];
    let squares = 0;
    for (let which = 0; which < sums.length; which++) {
      sums[which] = at(sums, which) + at(latest, which);
      squares += at(sums, which) ** 2;
    }
    const drift = Math.sqrt(squares / samples);
    if (drift > best.drift) best = { drift, samples };
  }
  return best;
}

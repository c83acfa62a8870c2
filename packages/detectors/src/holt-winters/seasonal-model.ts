import { at, blend } from '../core/numbers.ts';

export interface Smoothing {
  alpha: number;
  beta: number;
  gamma: number;
}

/** Additive Holt-Winters with Brutlag's seasonal deviations. NaN stands for not yet known. */
export interface SeasonalModel {
  level: number;
  trend: number;
  season: Float64Array;
  deviation: Float64Array;
  /** How many forecast errors each slot has learned from, up to 255. */
  visits: Uint8Array;
}

const NEIGHBOUR_SLOTS = 7;

export function createSeasonalModel(slots: number): SeasonalModel {
  return {
    level: 0,
    trend: 0,
    season: new Float64Array(slots).fill(Number.NaN),
    deviation: new Float64Array(slots).fill(Number.NaN),
    visits: new Uint8Array(slots),
  };
}

/** The forecast for a slot that lies `steps` after the last one learned. */
export function forecast(model: SeasonalModel, slot: number, steps: number): number {
  return model.level + steps * model.trend + at(model.season, slot);
}

/** The mean deviation around a slot, which is far steadier than the slot's own. */
export function pooledDeviation({ deviation }: SeasonalModel, slot: number): number {
  if (Number.isNaN(at(deviation, slot))) return Number.NaN;
  const slots = deviation.length;
  const reach = Math.min(NEIGHBOUR_SLOTS, Math.floor((slots - 1) / 2));
  let sum = 0;
  let count = 0;
  for (let offset = -reach; offset <= reach; offset++) {
    const value = at(deviation, (slot + offset + slots) % slots);
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** With `averageEarly`, a slot takes the plain mean of its first visits instead of the first. */
export function learn(
  model: SeasonalModel,
  { slot, steps, value }: { slot: number; steps: number; value: number },
  { alpha, beta, gamma }: Smoothing,
  averageEarly: boolean,
): void {
  const seasonal = at(model.season, slot);
  if (Number.isNaN(seasonal)) {
    model.season[slot] = value - model.level;
    return;
  }
  const error = Math.abs(value - forecast(model, slot, steps));
  const level = blend(model.level + steps * model.trend, value - seasonal, alpha);
  model.trend = blend(model.trend, level - model.level, beta);
  model.level = level;

  const visits = Math.min(255, at(model.visits, slot) + 1);
  model.visits[slot] = visits;
  const weight = (count: number): number => (averageEarly ? Math.max(gamma, 1 / count) : gamma);
  model.season[slot] = blend(seasonal, value - level, weight(visits + 1));
  model.deviation[slot] = blend(at(model.deviation, slot), error, weight(visits));
}

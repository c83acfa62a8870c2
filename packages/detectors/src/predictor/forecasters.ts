import type { Band } from '../core/band.ts';
import { at, blend } from '../core/numbers.ts';

/** Holt-Winters has no band of its own until it holds this many samples. */
const SAMPLES_FOR_OWN_BAND = 5;

export interface ForecastParameters {
  window: number;
  alpha: number;
  beta: number;
  gamma: number;
  width: number;
}

/** Values are taken from the series' first one, so that all terms can start at 0. */
export interface ForecastState {
  /** The last `window` values, the newest included. */
  held: number[];
  count: number;
  level: number;
  trend: number;
  season: number[];
  deviations: number[];
}

/** Learns the newest value, and gives the band for the next. */
export type Forecaster = (
  state: ForecastState,
  value: number,
  parameters: ForecastParameters,
) => Band;

function rangeOfWindow({ held }: ForecastState): Band {
  const [low, high] = [Math.min(...held), Math.max(...held)];
  return { forecast: (low + high) / 2, halfWidth: (high - low) / 2 };
}

/** The spread is taken about the forecast rather than the mean, and without the oldest value. */
function smoothing(state: ForecastState, value: number, parameters: ForecastParameters): Band {
  const { held } = state;
  const forecast = blend(state.level, value, parameters.alpha);
  state.level = forecast;
  let squares = 0;
  for (let index = 1; index < held.length; index++) squares += (at(held, index) - forecast) ** 2;
  return { forecast, halfWidth: parameters.width * Math.sqrt(squares / held.length) };
}

/** The season counts samples, and the band comes from the newest deviation. */
function holtWinters(state: ForecastState, value: number, parameters: ForecastParameters): Band {
  const { season, deviations, count } = state;
  const length = parameters.window - 2;
  const slot = (count - 1) % length;
  const gamma = count <= length ? 1 : parameters.gamma;
  const seasonal = season[slot] ?? 0;
  const error = Math.abs(value - (state.level + state.trend + seasonal));

  const level = blend(state.level + state.trend, value - seasonal, parameters.alpha);
  state.trend = blend(state.trend, level - state.level, parameters.beta);
  state.level = level;
  season[slot] = blend(seasonal, value - level, gamma);
  deviations[slot] = blend(deviations[slot] ?? 0, error, gamma);

  if (state.held.length < SAMPLES_FOR_OWN_BAND) return rangeOfWindow(state);
  const forecast = level + state.trend + (season[count % length] ?? 0);
  return { forecast, halfWidth: parameters.width * at(deviations, slot) };
}

export const FORECASTERS = {
  'holt-winters': holtWinters,
  smoothing,
  range: rangeOfWindow,
} satisfies Record<string, Forecaster>;

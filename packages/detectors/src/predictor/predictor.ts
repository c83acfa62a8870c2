import { type Band, judgeBand } from '../core/band.ts';
import { type Judgement, LEARNING, type Method, type Setup } from '../core/method.ts';
import { at, pushBounded, resolution } from '../core/numbers.ts';
import { choice, integer, type ParameterValues, real } from '../core/parameters.ts';
import { FORECASTERS, type ForecastState } from './forecasters.ts';

const parameters = {
  forecaster: choice('What gives the next value and its band', [
    'holt-winters',
    'smoothing',
    'range',
  ]),
  window: integer('Samples that are held; the season is two fewer', 2_000, [5, 20_000]),
  alpha: real('How fast the level adapts', 0.1, [0, 1]),
  beta: real('How fast the trend adapts', 0.1, [0, 1]),
  gamma: real('How fast the season and its deviations adapt', 0.05, [0, 1]),
  width: real('Half the band, in deviations', 2, [0.1, 100]),
  consecutive: integer('Samples in a row outside the band that open an alarm', 5, [1, 10_000]),
  learn: integer('Samples before the first judgement', 30, [1, 1_000_000]),
};

type Parameters = ParameterValues<typeof parameters>;

export interface PredictorState extends ForecastState {
  origin: number;
  band: Band;
  run: number;
}

function start(): PredictorState {
  const band = { forecast: 0, halfWidth: 0 };
  const model = { held: [], count: 0, level: 0, trend: 0, season: [], deviations: [] };
  return { ...model, origin: 0, band, run: 0 };
}

function step(
  state: PredictorState,
  _timeMs: number,
  values: readonly number[],
  { parameters, floors }: Setup<Parameters>,
): Judgement {
  const value = at(values, 0);
  if (++state.count === 1) state.origin = value;
  const forecast = state.band.forecast + state.origin;
  const halfWidth = Math.max(state.band.halfWidth, resolution(at(floors, 0), forecast));

  pushBounded(state.held, value - state.origin, parameters.window);
  state.band = FORECASTERS[parameters.forecaster](state, value - state.origin, parameters);
  if (state.count <= parameters.learn) return LEARNING;

  state.run = Math.abs(value - forecast) > halfWidth ? state.run + 1 : 0;
  return judgeBand(value, { forecast, halfWidth }, state.run >= parameters.consecutive);
}

/** Pisa, "ADAGA: sistema de Detecção de Anomalias para o Gerenciamento Autônomo de redes virtuais". */
export const predictor: Method<typeof parameters, PredictorState> = {
  summary: 'Several samples in a row away from a one-step forecast',
  stateVersion: 1,
  parameters,
  start,
  step,
};

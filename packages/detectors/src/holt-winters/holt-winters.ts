import { checkVoting, judgeBand, vote, votingParameters } from '../core/band.ts';
import { DAY_MS, modulo, SECOND_MS, WEEK_MS } from '../core/calendar.ts';
import { type Judgement, LEARNING, type Method, type Setup } from '../core/method.ts';
import { at, clamp, resolution } from '../core/numbers.ts';
import { choice, duration, integer, type ParameterValues, real } from '../core/parameters.ts';
import {
  createSeasonalModel,
  forecast,
  learn,
  pooledDeviation,
  type SeasonalModel,
} from './seasonal-model.ts';

const parameters = {
  profile: choice('robust keeps anomalies out of the model; rrdtool learns as rrdtool does', [
    'robust',
    'rrdtool',
  ]),
  season: duration('The length of the cycle', DAY_MS, [2 * SECOND_MS, 4 * WEEK_MS]),
  slots: integer(
    'The most slots in a season; no slot is shorter than the interval',
    288,
    [2, 10080],
  ),
  alpha: real('How fast the level adapts', 0.01, [0, 1]),
  beta: real('How fast the trend adapts', 0.0035, [0, 1]),
  gamma: real('How fast the season and its deviations adapt', 0.01, [0, 1]),
  width: real('Half the band, in mean absolute deviations', 2, [0.1, 100]),
  ...votingParameters,
  freeze: integer('Slots for which an alarm stops learning', 288, [0, 100_000]),
};
type HoltWintersParameters = ParameterValues<typeof parameters>;

export interface HoltWintersState {
  model: SeasonalModel;
  /** The slot now running, counted from 1970. Its first sample is learned; all are judged. */
  bin: number;
  forecast: number;
  halfWidth: number;
  /** Slots since the level was last learned. */
  steps: number;
  votes: number;
  frozenSlots: number;
}

function slotCount({ parameters, intervalMs }: Setup<HoltWintersParameters>): number {
  return clamp(Math.round(parameters.season / intervalMs), 2, parameters.slots);
}

function start(setup: Setup<HoltWintersParameters>): HoltWintersState {
  return {
    model: createSeasonalModel(slotCount(setup)),
    bin: Number.NaN,
    forecast: Number.NaN,
    halfWidth: Number.NaN,
    steps: 1,
    votes: 0,
    frozenSlots: 0,
  };
}

function step(
  state: HoltWintersState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<HoltWintersParameters>,
): Judgement {
  const { season } = setup.parameters;
  const value = at(values, 0);
  const bin = Math.floor((setup.calendar.localMs(timeMs) * state.model.season.length) / season);
  const opensBin = bin !== state.bin;
  if (Number.isNaN(state.bin)) state.model.level = value;
  if (opensBin) enterBin(state, bin, setup);

  const violates = Math.abs(value - state.forecast) > state.halfWidth;
  const anomalous = vote(state, violates, setup.parameters);
  if (opensBin) learnBin(state, value, anomalous, setup.parameters);

  return Number.isNaN(state.halfWidth) ? LEARNING : judgeBand(value, state, anomalous);
}

function enterBin(state: HoltWintersState, bin: number, setup: Setup<HoltWintersParameters>): void {
  const { model } = state;
  const { profile, width } = setup.parameters;
  const slot = modulo(bin, model.season.length);
  if (bin > state.bin) state.steps += bin - state.bin - 1;
  state.bin = bin;
  if (profile === 'robust') state.steps = Math.min(state.steps, model.season.length);
  state.forecast = forecast(model, slot, state.steps);
  const deviation = profile === 'robust' ? pooledDeviation(model, slot) : at(model.deviation, slot);
  state.halfWidth = Math.max(width * deviation, resolution(at(setup.floors, 0), state.forecast));
}

function learnBin(
  state: HoltWintersState,
  seen: number,
  anomalous: boolean,
  { profile, freeze, alpha, beta, gamma }: HoltWintersParameters,
): void {
  const slots = state.model.season.length;
  const robust = profile === 'robust';
  state.frozenSlots = anomalous ? state.frozenSlots + 1 : 0;
  if (robust && anomalous && state.frozenSlots <= freeze) return;

  const clipped = robust && !anomalous && !Number.isNaN(state.halfWidth);
  const value = clipped
    ? clamp(seen, state.forecast - state.halfWidth, state.forecast + state.halfWidth)
    : seen;
  // Past this bound the trend term makes a long season oscillate ever wider.
  const unstable = robust && alpha * beta >= ((2 * Math.PI) / slots) ** 2;
  const sample = { slot: modulo(state.bin, slots), steps: state.steps, value };
  learn(state.model, sample, { alpha, beta: unstable ? 0 : beta, gamma }, robust);
  state.steps = 1;
}

/** Brutlag, "Aberrant Behavior Detection in Time Series for Network Monitoring". */
export const holtWinters: Method<typeof parameters, HoltWintersState> = {
  summary: 'A band around a seasonal forecast',
  stateVersion: 1,
  parameters,
  check: checkVoting,
  start,
  step,
};

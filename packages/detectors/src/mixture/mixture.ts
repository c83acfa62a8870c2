import { DAY_MS, MINUTE_MS, WEEK_MS } from '../core/calendar.ts';
import { noiseFloor } from '../core/change-window.ts';
import { type Judgement, LEARNING, type Method, type Setup, scoreAgainst } from '../core/method.ts';
import { at, clamp, indexOfLargest, pushBounded } from '../core/numbers.ts';
import { duration, integer, type ParameterValues } from '../core/parameters.ts';
import { fitRegimes, type Pairs, residual, responsibilities } from './regimes.ts';
import { thresholdFor } from './threshold.ts';
import { largestDrift, startTracking, type TrackedRegime, track } from './tracking.ts';

const parameters = {
  falseAlarmEvery: duration('The mean time between false alarms to aim for', WEEK_MS, [
    MINUTE_MS,
    520 * WEEK_MS,
  ]),
  regimes: integer('The most operating modes', 4, [1, 4]),
  training: integer('Samples that the model is fitted to', 2_000, [50, 20_000]),
  horizon: integer('Samples over which a drift is summed', 200, [2, 2_000]),
};
type Parameters = ParameterValues<typeof parameters>;

const MIN_FIRST_FIT = 200;

export interface MixtureState {
  pairs: Pairs;
  /** Samples to learn before the next fit. */
  fitsIn: number;
  regimes: TrackedRegime[];
  threshold: number;
  errors: number[][];
  closesIn: number;
  openedMs: number;
}

function start({ parameters, intervalMs }: Setup<Parameters>): MixtureState {
  return {
    pairs: { xs: [], ys: [] },
    fitsIn: Math.min(parameters.training, Math.max(MIN_FIRST_FIT, DAY_MS / intervalMs)),
    regimes: [],
    threshold: Infinity,
    errors: [],
    closesIn: 0,
    openedMs: 0,
  };
}

function step(
  state: MixtureState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  const [y = Number.NaN, x = 1] = values;
  if (Number.isNaN(x + y))
    return { status: state.closesIn > 0 ? 'anomalous' : 'learning', score: 0 };
  const learns = state.closesIn === 0 || timeMs - state.openedMs > DAY_MS;
  const judgement = judge(state, { timeMs, x, y, learns }, setup);
  if (learns) {
    pushBounded(state.pairs.xs, x, setup.parameters.training);
    pushBounded(state.pairs.ys, y, setup.parameters.training);
    if (--state.fitsIn <= 0) refit(state, setup);
  }
  return judgement;
}

function judge(
  state: MixtureState,
  { timeMs, x, y, learns }: { timeMs: number; x: number; y: number; learns: boolean },
  { parameters: { horizon }, intervalMs }: Setup<Parameters>,
): Judgement {
  const { regimes, threshold } = state;
  const likeliest = regimes[indexOfLargest(responsibilities(regimes, x, y).weights)];
  if (!likeliest) return LEARNING;
  const predicted = y - residual(likeliest, x, y);

  pushBounded(state.errors, track(regimes, x, y, learns), horizon);
  const { drift, samples } = largestDrift(state.errors);
  if (drift > threshold) {
    if (state.closesIn === 0) state.openedMs = timeMs;
    state.closesIn = horizon;
    state.errors = [];
  } else if (state.closesIn > 0) state.closesIn--;

  return {
    status: state.closesIn > 0 ? 'anomalous' : 'normal',
    score: scoreAgainst(drift, threshold),
    expected: [predicted - 2 * likeliest.sigma, predicted + 2 * likeliest.sigma],
    direction: y < predicted ? 'low' : 'high',
    details: { drift, threshold, onsetMs: timeMs - Math.max(0, samples - 1) * intervalMs },
  };
}

/** Fits again whenever the samples have doubled, and then once a week. */
function refit(state: MixtureState, { parameters, floors, intervalMs }: Setup<Parameters>): void {
  const { pairs } = state;
  const minSigma = noiseFloor(at(floors, 0), pairs.ys);
  state.regimes = startTracking(fitRegimes(pairs, parameters.regimes, minSigma), pairs);
  state.threshold = thresholdFor(parameters.falseAlarmEvery / intervalMs, state.regimes.length);
  state.errors = [];
  const full = pairs.ys.length === parameters.training;
  state.fitsIn = clamp(WEEK_MS / intervalMs, pairs.ys.length, full ? Infinity : pairs.ys.length);
}

/** Hajji and Far, "Integrated Network Operation Baselining and Adaptive Detection of Faults". */
export const mixture: Method<typeof parameters, MixtureState> = {
  summary: 'A small lasting break in how one counter follows another',
  stateVersion: 1,
  parameters,
  inputs: { resource: 'device', metrics: ['ipInReceivesPps', 'totalInPps'], most: 2 },
  start,
  step,
};

import { checkVoting, judgeBand, vote, votingParameters } from '../core/band.ts';
import { type Judgement, LEARNING, type Method, type Setup } from '../core/method.ts';
import { at, blend, resolution } from '../core/numbers.ts';
import { integer, type ParameterValues, real } from '../core/parameters.ts';

const parameters = {
  alpha: real('How fast the forecast and the band adapt', 0.01, [0, 1]),
  width: real('Half the band, in mean absolute deviations', 2, [0.1, 100]),
  learn: integer('Samples before the first judgement', 30, [2, 1_000_000]),
  ...votingParameters,
};

export interface EwmaState {
  count: number;
  forecast: number;
  deviation: number;
  votes: number;
}

function step(
  state: EwmaState,
  _timeMs: number,
  values: readonly number[],
  setup: Setup<ParameterValues<typeof parameters>>,
): Judgement {
  const { alpha, width, learn } = setup.parameters;
  const { forecast, deviation } = state;
  const value = at(values, 0);
  const error = Math.abs(value - forecast);
  const earlier = state.count++;
  // Early samples are averaged, or the very first would decide the band for a long time.
  state.forecast = blend(forecast, value, Math.max(alpha, 1 / state.count));
  state.deviation = blend(deviation, error, Math.max(alpha, 1 / earlier));
  if (earlier < learn) return LEARNING;

  const halfWidth = Math.max(width * deviation, resolution(at(setup.floors, 0), forecast));
  return judgeBand(
    value,
    { forecast, halfWidth },
    vote(state, error > halfWidth, setup.parameters),
  );
}

export const ewma: Method<typeof parameters, EwmaState> = {
  summary: 'A band around an exponentially weighted mean',
  stateVersion: 1,
  parameters,
  check: checkVoting,
  start: () => ({ count: 0, forecast: Number.NaN, deviation: Number.NaN, votes: 0 }),
  step,
};

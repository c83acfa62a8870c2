import { checkVoting } from '../core/band.ts';
import { SECOND_MS } from '../core/calendar.ts';
import { type Judgement, LEARNING, type Method, type Setup } from '../core/method.ts';
import { at, indexOfLargest } from '../core/numbers.ts';
import { choice, integer, type ParameterValues } from '../core/parameters.ts';
import { ewma } from '../ewma/ewma.ts';
import { holtWinters } from '../holt-winters/holt-winters.ts';
import { classifyTraffic, FEATURES, type Shifts } from './traffic-class.ts';

const parameters = {
  predictor: choice('What forecasts each entropy', ['holt-winters', 'ewma']),
  minPackets: integer('A window with fewer packets counts as missing', 100, [0, 1e9]),
  ...ewma.parameters,
  ...holtWinters.parameters,
};
type Parameters = ParameterValues<typeof parameters>;

/** This input is not forecast. It only tells whether there is enough traffic to judge. */
const RATE = 'pps';

export interface EntropyState {
  /** The predictor's state for each input. */
  series: unknown[];
  toldClasses: string[];
}

function predictorOf({ parameters }: Setup<Parameters>): Method {
  return parameters.predictor === 'ewma' ? ewma : holtWinters;
}

function start(setup: Setup<Parameters>): EntropyState {
  const startOne = (metric: string): unknown =>
    metric === RATE ? undefined : predictorOf(setup).start(setup);
  return { series: setup.metrics.map(startOne), toldClasses: [] };
}

function step(
  state: EntropyState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  const { metrics, floors } = setup;
  const pps = at(values, metrics.indexOf(RATE));
  const tooFew = (pps * setup.intervalMs) / SECOND_MS < setup.parameters.minPackets;
  const judgements = values.map((value, input) => {
    if (tooFew || Number.isNaN(value) || metrics[input] === RATE) return LEARNING;
    const own = { ...setup, floors: [at(floors, input)] };
    return predictorOf(setup).step(state.series[input], timeMs, [value], own);
  });

  const alarmed = judgements.map(({ status }) => status === 'anomalous');
  const input = indexOfLargest(judgements.map(({ score }, each) => score + Number(alarmed[each])));
  const worst = judgements[input] ?? LEARNING;
  if (!alarmed[input] || pps < at(floors, metrics.indexOf(RATE))) {
    state.toldClasses = [];
    return { ...worst, input, status: worst.status === 'learning' ? 'learning' : 'normal' };
  }

  const hint = classifyTraffic(shiftsOf(judgements, metrics));
  const renewed = hint !== 'unclassified' && !state.toldClasses.includes(hint);
  if (renewed) state.toldClasses.push(hint);
  return { ...worst, input, hint, renewed };
}

/** Read from the entropy in bits: dividing by the number of values can turn a rise into a fall. */
function shiftsOf(judgements: readonly Judgement[], metrics: readonly string[]): Shifts {
  const shifts: Shifts = {};
  for (const feature of FEATURES) {
    const judgement = judgements[metrics.indexOf(`${feature}EntropyBits`)];
    if (judgement && judgement.score > 0.5) shifts[feature] = judgement.direction;
  }
  return shifts;
}

/** Lucena and Moura, on EWMA and Holt-Winters estimators over measures of entropy. */
export const entropy: Method<typeof parameters, EntropyState> = {
  summary: 'Changes in the mix of addresses and ports, with flood, scan and worm hints',
  stateVersion: 1,
  parameters,
  inputs: {
    resource: 'segment',
    metrics: [...FEATURES.flatMap((name) => [`${name}Entropy`, `${name}EntropyBits`]), RATE],
  },
  check: checkVoting,
  start,
  step,
};

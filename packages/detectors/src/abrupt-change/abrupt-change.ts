import { HOUR_MS } from '../core/calendar.ts';
import {
  type ChangeWindow,
  changeStatistic,
  createChangeWindow,
  describeChange,
  noiseFloor,
  slide,
} from '../core/change-window.ts';
import { type Judgement, LEARNING, type Method, type Setup, scoreAgainst } from '../core/method.ts';
import { at, clamp, covariance, indexOfLargest, sum, variance } from '../core/numbers.ts';
import { choice, integer, type ParameterValues, real } from '../core/parameters.ts';
import { buildOperator, eigenvalues, jointAbnormality, type Matrix } from './operator.ts';

const parameters = {
  window: integer('Samples in each of the two windows that are compared', 20, [4, 200]),
  offset: real('The log likelihood ratio at which an indicator is one half', 3, [0, 100]),
  single: real('The log likelihood ratio at which one counter alarms alone', 12, [1, 1e6]),
  persistence: integer('Samples in a row that open an alarm', 2, [1, 1000]),
  quiet: integer('Samples without a change that end an alarm', 60, [1, 100_000]),
  couplings: choice('Whether the operator is learned from the indicators', ['fixed', 'learned']),
};
type Parameters = ParameterValues<typeof parameters>;

const [RECEIVES, DELIVERS, REQUESTS] = ['ipInReceivesPps', 'ipInDeliversPps', 'ipOutRequestsPps'];
const PUBLISHED_COUPLINGS = new Map([
  [`${DELIVERS} ${RECEIVES}`, 0.08],
  [`${RECEIVES} ${REQUESTS}`, 0.05],
  [`${DELIVERS} ${REQUESTS}`, 0.32],
]);
const OTHER_COUPLING = 0.07;
const COUPLING_SAMPLES = 5_760;
const MAX_ROW_COUPLING = 0.5;
const LEVEL_OF_TWO = 0.8;
/** Counters that are near copies of each other agree by chance, so they need more evidence. */
const COPY_CORRELATION = 0.9;
const COPY_EXTRA_OFFSET = 4;

interface Counter {
  window: ChangeWindow;
  variedMs: number;
  /** Samples in a row in which this counter alone was past `single`. */
  run: number;
  /** The mean product of its indicator with each other counter's. */
  products: number[];
}

export interface AbruptChangeState {
  counters: Counter[];
  count: number;
  jointRun: number;
  openUntil: number;
}

interface Evidence {
  input: number;
  metric: string;
  counter: Counter;
  statistic: number;
}

function start({ metrics }: Setup<Parameters>): AbruptChangeState {
  const counters = metrics.map(() => ({
    window: createChangeWindow(),
    variedMs: -Infinity,
    run: 0,
    products: metrics.map(() => OTHER_COUPLING),
  }));
  return { counters, count: 0, jointRun: 0, openUntil: 0 };
}

function step(
  state: AbruptChangeState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  const { parameters } = setup;
  const evidence = state.counters.flatMap((counter, input) =>
    testCounter(counter, { timeMs, value: at(values, input) }, input, setup),
  );
  const strongest = evidence[indexOfLargest(evidence.map((each) => each.statistic))];
  if (!strongest) return LEARNING;

  const now = ++state.count;
  // An idle counter would hold the joint score down for good.
  const active = evidence.filter(({ counter }) => timeMs - counter.variedMs < HOUR_MS);
  const { joint, level } = scoreJointly(active, now, parameters);
  state.jointRun = joint >= level ? state.jointRun + 1 : 0;
  const longestRun = Math.max(state.jointRun, ...evidence.map(({ counter }) => counter.run));
  const changed = longestRun >= parameters.persistence;
  if (changed) state.openUntil = now + parameters.quiet;

  const { input, counter, statistic } = strongest;
  return {
    status: now < state.openUntil ? 'anomalous' : 'normal',
    score: Math.max(scoreAgainst(joint, level), scoreAgainst(statistic, parameters.single)),
    input,
    ...describeChange(counter.window.values, at(setup.floors, input)),
    hint: changed && evidence.length > 1 ? faultType(evidence, statistic) : undefined,
    details: { joint, level, statistic },
  };
}

function testCounter(
  counter: Counter,
  sample: { timeMs: number; value: number },
  input: number,
  { parameters, metrics, floors, intervalMs }: Setup<Parameters>,
): Evidence[] {
  const { window } = counter;
  if (!slide(window, sample, 2 * parameters.window, intervalMs)) return [];
  if (sample.value !== window.values.at(-2)) counter.variedMs = sample.timeMs;
  const statistic = changeStatistic(window.values, noiseFloor(at(floors, input), window.values));
  counter.run = statistic > parameters.single ? counter.run + 1 : 0;
  return [{ input, metric: metrics[input] ?? '', counter, statistic }];
}

function scoreJointly(
  active: readonly Evidence[],
  count: number,
  parameters: Parameters,
): { joint: number; level: number } {
  if (active.length < 2) return { joint: 0, level: LEVEL_OF_TWO };
  const offset = parameters.offset + (areCopies(active, parameters.window) ? COPY_EXTRA_OFFSET : 0);
  const indicators = active.map(({ statistic }) => 1 / (1 + Math.exp(offset - statistic)));
  const couplings =
    parameters.couplings === 'learned' ? learnCouplings(active, indicators, count) : fixed(active);
  const operator = buildOperator(withinRowLimit(couplings));
  const level = active.length > 2 ? clamp(at(eigenvalues(operator), 1), 0.75, 0.9) : LEVEL_OF_TWO;
  return { joint: jointAbnormality(operator, indicators), level };
}

function fixed(active: readonly Evidence[]): Matrix {
  const between = (pair: string[]): number =>
    PUBLISHED_COUPLINGS.get(pair.sort().join(' ')) ?? OTHER_COUPLING;
  return active.map((first) => active.map((second) => between([first.metric, second.metric])));
}

function learnCouplings(active: readonly Evidence[], indicators: number[], count: number): Matrix {
  const weight = 1 / Math.min(count + 1, COUPLING_SAMPLES);
  return active.map(({ counter: { products } }, row) =>
    active.map(({ input }, column) => {
      const product = at(indicators, row) * at(indicators, column);
      products[input] = at(products, input) + weight * (product - at(products, input));
      return at(products, input);
    }),
  );
}

function withinRowLimit(couplings: Matrix): Matrix {
  const heaviest = Math.max(...couplings.map((row, index) => sum(row.with(index, 0))));
  const scale = Math.min(1, MAX_ROW_COUPLING / heaviest);
  return couplings.map((row) => row.map((coupling) => coupling * scale));
}

function areCopies(active: readonly Evidence[], length: number): boolean {
  const halves = active.map(({ counter }) => counter.window.values.slice(0, length));
  const correlation = (first: number[], second: number[]): number =>
    covariance(first, second) / Math.sqrt(variance(first) * variance(second));
  return halves.every((first, index) =>
    halves.slice(index + 1).every((second) => correlation(first, second) > COPY_CORRELATION),
  );
}

function faultType(evidence: readonly Evidence[], strongest: number): string {
  const leading = evidence.filter((each) => each.statistic >= strongest / 2);
  const names = leading.map((each) => each.metric).sort();
  if (names.join() === RECEIVES) return 'network-access';
  if (names.join() === [DELIVERS, REQUESTS].join()) return 'server-failure';
  return names.join(' + ');
}

/** Thottan and Ji, "Anomaly Detection in IP Networks". */
export const abruptChange: Method<typeof parameters, AbruptChangeState> = {
  summary: 'Abrupt changes in several counters at once, with a hint at the kind of fault',
  stateVersion: 1,
  parameters,
  inputs: { resource: 'device', metrics: [RECEIVES, DELIVERS, REQUESTS] },
  start,
  step,
};

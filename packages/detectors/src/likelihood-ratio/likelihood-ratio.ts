import { HOUR_MS, modulo } from '../core/calendar.ts';
import {
  type ChangeWindow,
  changeStatistic,
  createChangeWindow,
  describeChange,
  noiseFloor,
  slide,
} from '../core/change-window.ts';
import { type Judgement, LEARNING, type Method, type Setup, scoreAgainst } from '../core/method.ts';
import { at, indexOfLargest } from '../core/numbers.ts';
import { integer, type ParameterValues, real } from '../core/parameters.ts';
import {
  abnormality,
  createNormalDay,
  learnNormal,
  type NormalDay,
  normalAt,
} from './normal-day.ts';

const parameters = {
  window: integer('Samples in each of the two windows that are compared', 10, [4, 200]),
  threshold: real('The log likelihood ratio of a change; doubled for bit rates', 10, [1, 1000]),
  pairing: integer('Samples within which two neighbouring counters must change', 20, [0, 10_000]),
  quiet: integer('Samples without a change that end an alarm', 60, [1, 100_000]),
};
type Parameters = ParameterValues<typeof parameters>;

/** The ways in which packets pass from one counter to the next. */
const TRANSITIONS: readonly (readonly [from: string, to: string])[] = [
  ['totalInBps', 'ipInReceivesPps'],
  ['ipInReceivesPps', 'ipForwardedPps'],
  ['ipInReceivesPps', 'ipInDeliversPps'],
  ['ipForwardedPps', 'totalOutBps'],
  ['ipOutRequestsPps', 'totalOutBps'],
];

interface Counter {
  window: ChangeWindow;
  normal: NormalDay;
  changedAt: number;
}

export interface LikelihoodRatioState {
  counters: Counter[];
  count: number;
  openUntil: number;
}

function start({ metrics }: Setup<Parameters>): LikelihoodRatioState {
  const counters = metrics.map(() => ({
    window: createChangeWindow(),
    normal: createNormalDay(),
    changedAt: -Infinity,
  }));
  return { counters, count: 0, openUntil: 0 };
}

function step(
  state: LikelihoodRatioState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  const { metrics, parameters } = setup;
  const now = ++state.count;
  const strengths = state.counters.map((counter, input) => {
    const strength = testCounter(counter, { timeMs, value: at(values, input) }, input, setup);
    if (strength > 1) counter.changedAt = now;
    return strength;
  });
  const judged = metrics.filter((_, input) => !Number.isNaN(at(strengths, input)));
  if (judged.length === 0) return LEARNING;

  const changedAt = (metric: string): number =>
    state.counters[metrics.indexOf(metric)]?.changedAt ?? -Infinity;
  const transition = transitionsAmong(judged).find(
    ([from, to]) => changedAt(to) === now && now - changedAt(from) <= parameters.pairing,
  );
  if (transition) state.openUntil = now + parameters.quiet;

  const input = transition ? metrics.indexOf(transition[1]) : indexOfLargest(strengths);
  return {
    status: now < state.openUntil ? 'anomalous' : 'normal',
    score: scoreAgainst(at(strengths, input), 1),
    input,
    ...describeChange(state.counters[input]?.window.values ?? [], at(setup.floors, input)),
    hint: judged.length > 1 ? transition?.join(' -> ') : undefined,
  };
}

/** Above 1 when the counter both changed abruptly and is unlike a normal day. NaN if not known. */
function testCounter(
  counter: Counter,
  sample: { timeMs: number; value: number },
  input: number,
  { parameters, metrics, floors, intervalMs, calendar }: Setup<Parameters>,
): number {
  if (Number.isNaN(sample.value)) return Number.NaN;
  const hour = modulo(Math.floor(calendar.localMs(sample.timeMs) / HOUR_MS), 24);
  const perHour = Math.max(1, HOUR_MS / intervalMs);
  const normal = normalAt(counter.normal, hour, perHour);
  let strength = Number.NaN;
  if (slide(counter.window, sample, 2 * parameters.window, intervalMs) && normal) {
    const { values } = counter.window;
    const noise = noiseFloor(at(floors, input), values);
    const threshold = parameters.threshold * (metrics[input]?.endsWith('Bps') ? 2 : 1);
    const weaker = Math.min(changeStatistic(values, noise), abnormality(values, normal, noise));
    strength = weaker / threshold;
  }
  if (!(strength > 1)) learnNormal(counter.normal, hour, sample.value, perHour);
  return strength;
}

/** Where the protocol stack links none of the metrics, each is linked to the next one listed. */
function transitionsAmong(metrics: readonly string[]): readonly (readonly [string, string])[] {
  const known = TRANSITIONS.filter((pair) => pair.every((metric) => metrics.includes(metric)));
  if (known.length > 0) return known;
  const sources = metrics.length > 1 ? metrics.slice(0, -1) : metrics;
  return sources.map((from, index) => [from, metrics[index + 1] ?? from]);
}

/** Thottan and Ji, "Adaptive Thresholding for Proactive Network Problem Detection". */
export const likelihoodRatio: Method<typeof parameters, LikelihoodRatioState> = {
  summary: 'Abrupt changes that pass from one counter to its neighbour in the stack',
  stateVersion: 1,
  parameters,
  inputs: { resource: 'device', metrics: [...new Set(TRANSITIONS.flat())] },
  start,
  step,
};

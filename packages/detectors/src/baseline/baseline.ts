import {
  type Direction,
  type Judgement,
  LEARNING,
  type Method,
  type Range,
  type Setup,
  scoreAgainst,
} from '../core/method.ts';
import { at, indexOfLargest } from '../core/numbers.ts';
import { choice, integer, type ParameterValues, real } from '../core/parameters.ts';
import { type Counter, createCounter, limitsFor } from './counter.ts';
import { LEVELS, type LevelRules, levelRules, violate } from './levels.ts';

const parameters = {
  model: choice('A curve for each weekday, or one for Monday to Friday', ['auto', 'bl-7', 'bl-3']),
  weeks: integer('Weeks of history', 12, [1, 52]),
  minSamples: integer('Past samples that a slot needs', 4, [2, 1_000]),
  margin: real('Widens the curves by this share', 0.1, [0, 10]),
  mode: choice('Counts every violation, those above the previous, or only new records', [
    'count',
    'previous',
    'record',
  ]),
  count: integer('The count that raises yellow; 0 derives it from the interval', 0, [0, 10_000]),
  objects: integer('Metrics that must alarm together', 2, [1, 32]),
  loneBlack: choice('Whether one metric at black is enough', ['alarm', 'ignore']),
};
type Parameters = ParameterValues<typeof parameters>;

const NO_LEVEL = -1;
const BLACK = LEVELS.length - 1;

export interface BaselineState {
  counters: Counter[];
  levels: LevelRules[];
  /** The highest level of the open anomaly, and when it ends if no counter alarms again. */
  level: number;
  closesMs: number;
}

function start({ metrics, parameters, intervalMs }: Setup<Parameters>): BaselineState {
  return {
    counters: metrics.map(createCounter),
    levels: LEVELS.map((_, level) =>
      levelRules(level, intervalMs, parameters.mode, parameters.count),
    ),
    level: NO_LEVEL,
    closesMs: -Infinity,
  };
}

function step(
  state: BaselineState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  if (timeMs > state.closesMs) state.level = NO_LEVEL;
  const levelBefore = state.level;
  const limits = state.counters.map((counter, input) => {
    const sample = { timeMs, value: at(values, input), floor: at(setup.floors, input) };
    return Number.isNaN(sample.value) ? undefined : limitsFor(counter, sample, setup);
  });
  if (!limits.some(Boolean)) return LEARNING;

  const reaches = limits.map((range, input) =>
    range ? reach(at(values, input), range) : Number.NaN,
  );
  for (const [input, counter] of state.counters.entries()) {
    const signed = at(reaches, input);
    if (!(Math.abs(signed) > 1)) continue;
    const sample = { timeMs, outward: Math.sign(signed) * at(values, input) };
    escalate(state, counter, signed > 0 ? 'high' : 'low', sample, setup.parameters);
  }

  const input = indexOfLargest(reaches.map(Math.abs));
  return {
    status: state.level === NO_LEVEL ? 'normal' : 'anomalous',
    renewed: state.level > levelBefore,
    score: scoreAgainst(Math.abs(at(reaches, input)), 1),
    input,
    expected: limits[input],
    direction: at(reaches, input) < 0 ? 'low' : 'high',
    hint: LEVELS[state.level],
  };
}

/** -1 at the lower limit and 1 at the upper. */
function reach(value: number, [low, high]: Range): number {
  return (2 * value - low - high) / (high - low);
}

/** Runs a violation through the levels, and correlates each alarm with the other counters'. */
function escalate(
  state: BaselineState,
  counter: Counter,
  side: Direction,
  { timeMs, outward }: { timeMs: number; outward: number },
  { objects, loneBlack }: Parameters,
): void {
  for (const [level, rules] of state.levels.entries()) {
    const machine = counter[side][level];
    if (!machine || !violate(machine, timeMs, outward, rules)) continue;
    const together = state.counters.filter(
      (other) => timeMs - (other[side][level]?.firedMs ?? -Infinity) <= rules.windowMs,
    );
    const correlated = together.length >= Math.min(objects, state.counters.length);
    if (correlated || (level === BLACK && loneBlack === 'alarm')) {
      state.level = Math.max(state.level, level);
    }
    state.closesMs = timeMs + (state.levels[BLACK]?.windowMs ?? 0);
  }
}

/** Proença and others, "Anomaly Detection Using Digital Signature of Network Segment" (BLGBA). */
export const baseline: Method<typeof parameters, BaselineState> = {
  summary: 'Lasting deviations from time-of-day curves, at three levels, in several counters',
  stateVersion: 1,
  parameters,
  inputs: { resource: 'device', metrics: ['totalInBps', 'ipInReceivesPps', 'tcpInPps'] },
  start,
  step,
};

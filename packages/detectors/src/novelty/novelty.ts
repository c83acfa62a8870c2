import {
  type Judgement,
  LEARNING,
  type Method,
  type Range,
  type Setup,
  scoreAgainst,
} from '../core/method.ts';
import { at, resolution } from '../core/numbers.ts';
import { integer, type ParameterValues, real } from '../core/parameters.ts';
import type { Departure, Reading } from './departure.ts';
import { createRecords, type Records, testRecords } from './records.ts';
import { advanceRhythm, createRhythm, learnRhythm, type Rhythm, usualValue } from './rhythm.ts';
import {
  createShockTest,
  type ShockRules,
  type ShockTest,
  shockRules,
  testShock,
} from './shock.ts';

const parameters = {
  learn: integer('Samples before the first alarm', 150, [10, 1_000_000]),
  margin: real('Scales how far a record must be broken', 1, [0.1, 100]),
  ratio: real('The smallest factor from the forecast that is a surge or a drop', 1.8, [1.05, 1000]),
  refractory: integer('Samples after an alarm in which no like record is told', 120, [0, 100_000]),
};
type Parameters = ParameterValues<typeof parameters>;

/** The knee of the logarithmic scale, as a share of the series' mean size. */
const KNEE_SHARE = 0.008;
const SIZE_SAMPLES = 2_000;
const CALM_SAMPLES_TO_CLOSE = 3;
/** A departure this many times the one last told is told at once. */
const ESCALATION = 2;
const HIGHEST_SCORE_WITHOUT_ALARM = 0.499;

export interface NoveltyState {
  rhythm: Rhythm;
  records: Records;
  shock: ShockTest;
  rules: ShockRules;
  count: number;
  meanSize: number;
  /** The count at the last alarm, and the strength of its departure. */
  toldAt: number;
  toldStrength: number;
  /** Calm samples still needed to close the open anomaly. 0 when none is open. */
  closesIn: number;
}

function start({ parameters, intervalMs }: Setup<Parameters>): NoveltyState {
  return {
    rhythm: createRhythm(),
    records: createRecords(),
    shock: createShockTest(),
    rules: Object.freeze(shockRules(intervalMs, parameters.ratio)),
    count: 0,
    meanSize: 0,
    toldAt: -Infinity,
    toldStrength: 0,
    closesIn: 0,
  };
}

function step(
  state: NoveltyState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  const { rhythm } = state;
  const reading = read(state, timeMs, at(values, 0), setup);
  const shock = testShock(state.shock, reading, rhythm, state.rules);
  const record = testRecords(state.records, reading, rhythm.fromLikeDays, setup.parameters);
  learnRhythm(rhythm, reading.value);
  if (state.count <= setup.parameters.learn) return LEARNING;

  const shocked = Math.abs(shock.strength) > 1;
  const size = Math.max(Math.abs(shock.strength), Math.abs(record.strength));
  const lead = shocked || size <= 1 ? shock : record;
  const told = size > 1 && tell(state, lead, shocked, setup.parameters);
  const recent = lead.immediate || state.count - state.toldAt <= 2 * state.rules.holdSamples;
  if (told || (state.closesIn > 0 && size > 1 && recent)) state.closesIn = CALM_SAMPLES_TO_CLOSE;
  else if (state.closesIn > 0) state.closesIn--;

  const score = scoreAgainst(size, 1);
  return {
    status: state.closesIn > 0 ? 'anomalous' : 'normal',
    renewed: told,
    score: told ? score : Math.min(score, HIGHEST_SCORE_WITHOUT_ALARM),
    expected: size > 1 ? lead.expected : overlap(shock.expected, record.expected),
    direction: lead.strength < 0 ? 'low' : 'high',
    hint: size > 1 ? lead.hint : undefined,
  };
}

function read(
  state: NoveltyState,
  timeMs: number,
  value: number,
  setup: Setup<Parameters>,
): Reading {
  const localMs = setup.calendar.localMs(timeMs);
  advanceRhythm(state.rhythm, localMs, setup.calendar);
  state.meanSize += (Math.abs(value) - state.meanSize) / Math.min(++state.count, SIZE_SAMPLES);
  const floor = resolution(at(setup.floors, 0), state.meanSize);
  const knee = Math.max(floor, KNEE_SHARE * state.meanSize);
  const usual = usualValue(state.rhythm, localMs, setup.intervalMs);
  const logValue = Math.asinh(value / knee);
  return { timeMs, value, usual, floor, knee, logValue, logUsual: Math.asinh(usual / knee) };
}

/** Decides whether a departure is news, and notes it if so. */
function tell(
  state: NoveltyState,
  departure: Departure,
  shocked: boolean,
  { refractory }: Parameters,
): boolean {
  const idle = state.closesIn === 0;
  const rested = state.count - state.toldAt > refractory;
  const { strength, immediate } = departure;
  const otherSide = immediate && strength * state.toldStrength < 0;
  // Slow views go on rising long after one event, so only a sample's own size can escalate.
  const escalates = immediate && Math.abs(strength) > ESCALATION * Math.abs(state.toldStrength);
  if (!escalates && !(idle && (rested || shocked || otherSide))) return false;
  state.toldAt = state.count;
  state.toldStrength = strength;
  return true;
}

function overlap(first: Range, second: Range): Range {
  const low = Math.max(first[0], second[0]);
  const high = Math.min(first[1], second[1]);
  return low <= high ? [low, high] : first;
}

/**
 * Two tests side by side. The shock test finds floods and outages however often they come. The
 * record test finds whatever the series has not done in weeks, at any of five views.
 */
export const novelty: Method<typeof parameters, NoveltyState> = {
  summary: 'Surges, drops and whatever a series has not done in weeks',
  stateVersion: 4,
  hasFixedShape: true,
  parameters,
  start,
  step,
};

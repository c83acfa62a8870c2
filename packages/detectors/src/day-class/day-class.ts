import { DAY_MS, MINUTE_MS } from '../core/calendar.ts';
import {
  type Judgement,
  LEARNING,
  type Method,
  type Range,
  type Setup,
  scoreAgainst,
} from '../core/method.ts';
import { at, blend, clamp, resolution } from '../core/numbers.ts';
import { duration, integer, type ParameterValues, real } from '../core/parameters.ts';
import { slotPosition, slotsPerDay } from '../core/slots.ts';
import { type DayHistory, type Rule, ruleFor, storeSlot } from './day-history.ts';
import { type Persistence, weigh } from './persistence.ts';

const parameters = {
  width: real('Half the band, in standard deviations', 2, [0.1, 100]),
  margin: real('Widens the band by this share of the level', 0.05, [0, 10]),
  persistence: duration('How long a deviation must last; at least 3 samples', 5 * MINUTE_MS, [
    0,
    DAY_MS,
  ]),
  days: integer('Days of each class that are kept', 20, [1, 100]),
  minDays: integer('Days of a class that are needed to judge it', 3, [1, 100]),
};
type Parameters = ParameterValues<typeof parameters>;

const MAX_PERSISTENCE_SAMPLES = 1_000;
const CLEAR_BELOW_RATIO = 0.5;

export interface DayClassState {
  history: DayHistory;
  /** The running slot, counted from 1970, and the moments of its samples. */
  bin: number;
  count: number;
  mean: number;
  squares: number;
  /** For the previous, the running and the next slot. */
  rules: (Rule | undefined)[];
  recent: Persistence;
  closesIn: number;
}

function start({ parameters, intervalMs }: Setup<Parameters>): DayClassState {
  return {
    history: { slots: slotsPerDay(intervalMs), days: parameters.days, classes: [] },
    bin: -Infinity,
    count: 0,
    mean: 0,
    squares: 0,
    rules: [],
    recent: { excesses: [], sides: [], halfBands: [] },
    closesIn: 0,
  };
}

function step(
  state: DayClassState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  const { parameters, intervalMs } = setup;
  const value = at(values, 0);
  const position = slotPosition(setup.calendar.localMs(timeMs), state.history.slots);
  if (Math.floor(position) !== state.bin) enterSlot(state, Math.floor(position), setup);
  const error = value - state.mean;
  state.mean += error / ++state.count;
  state.squares += error * (value - state.mean);

  const sampleSlots = slotPosition(intervalMs, state.history.slots);
  const rule = interpolate(state.rules, sampleSlots < 1 ? position - state.bin - 0.5 : 0);
  if (!rule) return LEARNING;
  const { level } = rule;
  const sigma = Math.max(rule.sigma, 0.01 * Math.abs(level));
  const halfBand = Math.max(parameters.width * sigma, resolution(at(setup.floors, 0), level));
  const reach = halfBand + parameters.margin * Math.abs(level);
  const gates: Range = [level - reach, level + reach];

  const length = clamp(Math.round(parameters.persistence / intervalMs), 3, MAX_PERSISTENCE_SAMPLES);
  const { ratio, holds } = weigh(state.recent, { value, gates, halfBand }, length);
  const lasts = state.closesIn > 0 && Math.abs(ratio) >= CLEAR_BELOW_RATIO;
  state.closesIn = holds || lasts ? length : Math.max(0, state.closesIn - 1);
  return {
    status: state.closesIn > 0 ? 'anomalous' : 'normal',
    score: scoreAgainst(Math.abs(ratio), 1),
    expected: gates,
    direction: ratio < 0 ? 'low' : 'high',
  };
}

function enterSlot(state: DayClassState, bin: number, setup: Setup<Parameters>): void {
  const { history, count } = state;
  const { calendar, intervalMs, parameters } = setup;
  state.rules = [bin - 1, bin, bin + 1].map((each) =>
    ruleFor(history, each, parameters.minDays, calendar),
  );
  if (count * intervalMs >= DAY_MS / history.slots / 2) {
    const seen = { level: state.mean, sigma: Math.sqrt(state.squares / count) };
    storeSlot(history, state.bin, seen, calendar);
  }
  Object.assign(state, { bin, count: 0, mean: 0, squares: 0 });
}

/** `offset` is from the running slot's middle, in slots. */
function interpolate([before, now, next]: (Rule | undefined)[], offset: number): Rule | undefined {
  const neighbour = offset < 0 ? before : next;
  if (!now || !neighbour) return now;
  const weight = Math.abs(offset);
  return {
    level: blend(now.level, neighbour.level, weight),
    sigma: blend(now.sigma, neighbour.sigma, weight),
  };
}

/** Ho, Macey and Hiller, "A Distributed and Reliable Platform for Adaptive Anomaly Detection". */
export const dayClass: Method<typeof parameters, DayClassState> = {
  summary: 'Thresholds by time of day for weekdays, Saturdays, Sundays and holidays',
  stateVersion: 1,
  parameters,
  check: ({ days, minDays }) => (minDays > days ? 'minDays cannot exceed days' : undefined),
  start,
  step,
};

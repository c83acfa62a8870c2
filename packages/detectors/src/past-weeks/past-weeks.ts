import { modulo } from '../core/calendar.ts';
import { type Judgement, LEARNING, type Method, type Setup, scoreAgainst } from '../core/method.ts';
import { at, mean, resolution } from '../core/numbers.ts';
import { integer, type ParameterValues, real } from '../core/parameters.ts';
import { slotPosition, slotsPerDay } from '../core/slots.ts';

const parameters = {
  weeks: integer('Past weeks that are averaged', 4, [1, 52]),
  tolerance: real('The share by which their mean may be exceeded', 0.06, [0, 100]),
};
type Parameters = ParameterValues<typeof parameters>;

export interface PastWeeksState {
  /** For each slot of the week, its means in past weeks, newest first. NaN where none. */
  means: Float32Array;
  /** Whether each slot alarmed in the week before. */
  alarmed: Uint8Array;
  /** The running slot, counted from 1970, and what it has held. */
  bin: number;
  usual: number;
  total: number;
  count: number;
  exceeded: boolean;
}

function start({ parameters, intervalMs }: Setup<Parameters>): PastWeeksState {
  const slots = 7 * slotsPerDay(intervalMs);
  const means = new Float32Array(slots * parameters.weeks).fill(Number.NaN);
  const running = { bin: Number.NaN, usual: Number.NaN, total: 0, count: 0, exceeded: false };
  return { means, alarmed: new Uint8Array(slots), ...running };
}

function step(
  state: PastWeeksState,
  timeMs: number,
  values: readonly number[],
  setup: Setup<Parameters>,
): Judgement {
  const value = at(values, 0);
  const bin = Math.floor(slotPosition(setup.calendar.localMs(timeMs), state.alarmed.length / 7));
  if (bin !== state.bin) {
    if (state.count > 0) storeSlot(state, setup);
    const usual = mean([...weeksOf(state, bin, setup)].filter((each) => !Number.isNaN(each)));
    Object.assign(state, { bin, usual, total: 0, count: 0, exceeded: false });
  }
  state.total += value;
  state.count++;

  const { usual } = state;
  if (Number.isNaN(usual)) return LEARNING;
  const floor = resolution(at(setup.floors, 0), usual);
  const room = Math.max(setup.parameters.tolerance * Math.abs(usual), floor);
  const exceeds = value > usual + room;
  state.exceeded ||= exceeds;
  return {
    status: exceeds ? 'anomalous' : 'normal',
    score: scoreAgainst(value - usual, room),
    expected: [Math.min(0, usual - room), usual + room],
  };
}

function weeksOf(state: PastWeeksState, bin: number, setup: Setup<Parameters>): Float32Array {
  const { weeks } = setup.parameters;
  const slot = modulo(bin, state.alarmed.length);
  return state.means.subarray(slot * weeks, (slot + 1) * weeks);
}

/** A slot that alarmed is left out, unless it did so the week before too: that is growth. */
function storeSlot(state: PastWeeksState, setup: Setup<Parameters>): void {
  if (setup.calendar.isHoliday(Math.floor((7 * state.bin) / state.alarmed.length))) return;
  const slot = modulo(state.bin, state.alarmed.length);
  if (!state.exceeded || state.alarmed[slot] === 1) {
    weeksOf(state, state.bin, setup).copyWithin(1, 0)[0] = state.total / state.count;
  }
  state.alarmed[slot] = Number(state.exceeded);
}

/** Lee and Rhee, "Efficient Abnormal Traffic Detection Software Architecture". */
export const pastWeeks: Method<typeof parameters, PastWeeksState> = {
  summary: 'An upper limit from the same minutes of past weeks',
  stateVersion: 1,
  parameters,
  start,
  step,
};

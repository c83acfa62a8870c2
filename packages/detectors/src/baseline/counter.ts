import { DAY_MS, modulo } from '../core/calendar.ts';
import type { Range, Setup } from '../core/method.ts';
import { at, clamp, pushBounded, resolution } from '../core/numbers.ts';
import { slotPosition, slotsPerDay } from '../core/slots.ts';
import { type CurveRules, curveAt, type DayRecord } from './curve.ts';
import { createLevelMachine, LEVELS, type LevelMachine } from './levels.ts';

const MAX_SAMPLES_PER_SLOT = 5;

export interface CounterParameters {
  model: CurveRules['model'];
  weeks: number;
  margin: number;
  minSamples: number;
}

/** One counter's past days, its curves for the running slot, and its alarm levels by side. */
export interface Counter {
  records: DayRecord[];
  bin: number;
  curve: Range | undefined;
  high: LevelMachine[];
  low: LevelMachine[];
}

export function createCounter(): Counter {
  const [high, low] = [LEVELS.map(createLevelMachine), LEVELS.map(createLevelMachine)];
  return { records: [], bin: Number.NaN, curve: undefined, high, low };
}

/** Stores a sample for later days, and returns today's limits for it once they are known. */
export function limitsFor(
  counter: Counter,
  { timeMs, value, floor }: { timeMs: number; value: number; floor: number },
  { parameters, intervalMs, calendar }: Setup<CounterParameters>,
): Range | undefined {
  const slots = slotsPerDay(intervalMs);
  const perSlot = clamp(Math.floor(DAY_MS / slots / intervalMs), 1, MAX_SAMPLES_PER_SLOT);
  const position = slotPosition(calendar.localMs(timeMs), slots);
  const bin = Math.floor(position);
  const day = Math.floor(bin / slots);
  if (bin !== counter.bin) {
    const rules = { ...parameters, perSlot, calendar };
    counter.bin = bin;
    counter.curve = curveAt(counter.records, { day, slot: modulo(bin, slots) }, rules);
  }

  if (!calendar.isHoliday(day)) {
    const { samples } = recordOf(counter, day, slots * perSlot, 7 * parameters.weeks + 1);
    const cell = Math.floor(modulo(position, slots) * perSlot);
    if (Number.isNaN(at(samples, cell))) samples[cell] = value;
  }

  if (!counter.curve) return undefined;
  const [lower, upper] = counter.curve;
  const room = (edge: number): number =>
    Math.max(parameters.margin * Math.abs(edge), resolution(floor, edge));
  return [lower - room(lower), upper + room(upper)];
}

function recordOf({ records }: Counter, day: number, cells: number, daysKept: number): DayRecord {
  const latest = records.findLast((record) => record.day === day);
  if (latest) return latest;
  const record = { day, samples: new Float32Array(cells).fill(Number.NaN) };
  pushBounded(records, record, daysKept);
  return record;
}

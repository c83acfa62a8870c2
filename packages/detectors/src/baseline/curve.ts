import { type Calendar, SATURDAY, SUNDAY, weekdayOf } from '../core/calendar.ts';
import type { Range } from '../core/method.ts';
import { at } from '../core/numbers.ts';

const CLASSES = 5;
const MIN_DAYS = 2;
const DAYS_FOR_WEEKDAY_CURVES = 28;

/** One day's samples: `perSlot` cells for each slot, NaN where none was taken. */
export interface DayRecord {
  day: number;
  samples: Float32Array;
}

export interface CurveRules {
  model: 'auto' | 'bl-7' | 'bl-3';
  perSlot: number;
  minSamples: number;
  calendar: Calendar;
}

/** The largest sample in the first of five equal classes at which 80% of samples are reached. */
export function upperBaseline(samples: readonly number[]): number {
  const least = Math.min(...samples);
  const spread = Math.max(...samples) - least;
  for (let limit = 1; limit < CLASSES; limit++) {
    const within = samples.filter((sample) => CLASSES * (sample - least) <= limit * spread);
    if (5 * within.length >= 4 * samples.length) return Math.max(...within);
  }
  return Math.max(...samples);
}

export function lowerBaseline(samples: readonly number[]): number {
  return 0 - upperBaseline(samples.map((sample) => -sample));
}

/** A slot's curves from earlier days. A holiday has only an upper one: its weekday's or Sunday's. */
export function curveAt(
  records: readonly DayRecord[],
  { day, slot }: { day: number; slot: number },
  rules: CurveRules,
): Range | undefined {
  const earlier = records.filter((record) => record.day < day);
  const own = weekdayCurve(earlier, weekdayOf(day), slot, rules);
  if (!own || !rules.calendar.isHoliday(day)) return own;
  const sunday = weekdayCurve(earlier, SUNDAY, slot, rules);
  return [Math.min(0, own[0]), Math.max(own[1], sunday?.[1] ?? -Infinity)];
}

function weekdayCurve(
  records: readonly DayRecord[],
  weekday: number,
  slot: number,
  rules: CurveRules,
): Range | undefined {
  const { model } = rules;
  const byWeekday =
    model === 'bl-7' || (model === 'auto' && records.length >= DAYS_FOR_WEEKDAY_CURVES);
  const sameDays = records.filter(({ day }) => weekdayOf(day) === weekday);
  if (weekday >= SATURDAY) return curveOf(sameDays, slot, rules);
  const curve = byWeekday ? curveOf(sameDays, slot, rules) : undefined;
  if (curve || model === 'bl-7') return curve;
  const workdays = records.filter(({ day }) => weekdayOf(day) < SATURDAY);
  return curveOf(workdays, slot, rules);
}

function curveOf(
  records: readonly DayRecord[],
  slot: number,
  rules: CurveRules,
): Range | undefined {
  const samples: number[] = [];
  let days = 0;
  for (const record of records) {
    const before = samples.length;
    for (let cell = slot * rules.perSlot; cell < (slot + 1) * rules.perSlot; cell++) {
      if (!Number.isNaN(at(record.samples, cell))) samples.push(at(record.samples, cell));
    }
    if (samples.length > before) days++;
  }
  if (days < MIN_DAYS || samples.length < rules.minSamples) return undefined;
  return [lowerBaseline(samples), upperBaseline(samples)];
}

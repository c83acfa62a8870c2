import { type Calendar, modulo, SATURDAY, SUNDAY, weekdayOf } from '../core/calendar.ts';
import { at, median } from '../core/numbers.ts';

/** In the order in which one class stands in for the next while that has too few days. */
const [WEEKDAYS, SATURDAYS, SUNDAYS, HOLIDAYS] = [0, 1, 2, 3];
const MAD_TO_SIGMA = 1.4826;

export interface Rule {
  level: number;
  sigma: number;
}

interface ClassHistory {
  /** For each slot, a ring of its mean and standard deviation on past days. */
  means: Float32Array;
  deviations: Float32Array;
  counts: Uint32Array;
}

export interface DayHistory {
  slots: number;
  days: number;
  classes: (ClassHistory | undefined)[];
}

export function dayClassOf(day: number, calendar: Calendar): number {
  if (calendar.isHoliday(day)) return HOLIDAYS;
  const weekday = weekdayOf(day);
  if (weekday === SUNDAY) return SUNDAYS;
  return weekday === SATURDAY ? SATURDAYS : WEEKDAYS;
}

/** Medians keep past faults out of the rule. */
export function estimateRule(means: readonly number[], variances: readonly number[]): Rule {
  const level = median([...means]);
  const betweenDays = MAD_TO_SIGMA * median(means.map((each) => Math.abs(each - level)));
  return { level, sigma: Math.sqrt(median([...variances]) + betweenDays ** 2) };
}

/** `bin` counts slots from 1970. */
export function storeSlot(history: DayHistory, bin: number, seen: Rule, calendar: Calendar): void {
  const { slots, days, classes } = history;
  const dayClass = dayClassOf(Math.floor(bin / slots), calendar);
  const past = classes[dayClass] ?? {
    means: new Float32Array(slots * days),
    deviations: new Float32Array(slots * days),
    counts: new Uint32Array(slots),
  };
  classes[dayClass] = past;
  const slot = modulo(bin, slots);
  const cell = slot * days + (at(past.counts, slot) % days);
  past.means[cell] = seen.level;
  past.deviations[cell] = seen.sigma;
  past.counts[slot] = at(past.counts, slot) + 1;
}

export function ruleFor(
  { slots, days, classes }: DayHistory,
  bin: number,
  minDays: number,
  calendar: Calendar,
): Rule | undefined {
  const slot = modulo(bin, slots);
  const candidates = classes.slice(0, dayClassOf(Math.floor(bin / slots), calendar) + 1);
  const past = candidates.findLast((each) => each && at(each.counts, slot) >= minDays);
  if (!past) return undefined;
  const [from, to] = [slot * days, slot * days + Math.min(days, at(past.counts, slot))];
  const variances = Array.from(past.deviations.subarray(from, to), (sigma) => sigma ** 2);
  return estimateRule([...past.means.subarray(from, to)], variances);
}

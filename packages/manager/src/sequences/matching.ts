import type { RawAlarm } from '../alarms/intake/raw-alarms.ts';
import { alarmsNeeded, type SequenceRule } from './sequence-rule.ts';

/** An alarm that fits some of a rule's steps. */
export interface Occurrence extends RawAlarm {
  steps: number[];
}

export function occurrenceId({ key, cause, timeMs }: RawAlarm): string {
  return `${timeMs} ${cause.kind} ${key}`;
}

/**
 * The oldest complete match among occurrences in order of time. Searching the recent ones anew,
 * rather than stepping a machine, lets alarms arrive out of order without any being delayed.
 */
export function findMatch(rule: SequenceRule, recent: Occurrence[]): Occurrence[] | undefined {
  const needed = alarmsNeeded(rule);
  for (const [start, first] of recent.entries()) {
    if (rule.ordered && !first.steps.includes(0)) continue;
    const taken = takeFrom(rule, recent, start, needed);
    const last = taken[needed - 1];
    if (last && last.timeMs - first.timeMs <= (rule.within ?? 0)) return taken;
    // A later start has fewer alarms to choose from, unless this one used up a needed device.
    if (!last && !rule.distinctDevices) return undefined;
  }
  return undefined;
}

function takeFrom(
  rule: SequenceRule,
  recent: Occurrence[],
  start: number,
  needed: number,
): Occurrence[] {
  const missing = rule.steps.map(({ count }) => count);
  const devices = new Set<string | undefined>();
  const taken: Occurrence[] = [];
  let current = 0;
  for (let index = start; index < recent.length && taken.length < needed; index++) {
    const occurrence = recent[index] as Occurrence;
    if (rule.distinctDevices && devices.has(occurrence.cause.device)) continue;
    const step = occurrence.steps.find((fit) => (rule.ordered ? fit === current : missing[fit]));
    if (step === undefined) continue;
    missing[step] = (missing[step] ?? 0) - 1;
    if (missing[step] === 0) current += 1;
    devices.add(occurrence.cause.device);
    taken.push(occurrence);
  }
  return taken;
}

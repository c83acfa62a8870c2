import { DAY_MS, MINUTE_MS } from './calendar.ts';

const SHORTEST_SLOT_MS = 5 * MINUTE_MS;

/** How many equal slots a day has when none is shorter than five minutes or than the interval. */
export function slotsPerDay(intervalMs: number): number {
  return Math.max(1, Math.floor(DAY_MS / Math.max(SHORTEST_SLOT_MS, intervalMs)));
}

/** A local time in slots since 1970, with the fraction of the running one. */
export function slotPosition(localMs: number, slots: number): number {
  return (localMs * slots) / DAY_MS;
}

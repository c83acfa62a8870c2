import { nameSchema } from '@netverdict/proto';
import { DateTime, IANAZone } from 'luxon';
import { z } from 'zod';
import { matcherSchema } from './matcher.ts';

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
const MINUTES_PER_DAY = 1_440;

const clockTime = z
  .string()
  .regex(/^(([01]?\d|2[0-3]):[0-5]\d|24:00)$/, 'expected a time of day, such as 02:30 or 22:00');

export const maintenanceWindowSchema = z.strictObject({
  name: nameSchema,
  match: matcherSchema.default({}).describe('The incidents that it mutes. By default, all.'),
  days: z.array(z.enum(DAYS)).min(1).optional().describe('Days it starts on. By default, all.'),
  weeks: z
    .array(z.literal([1, 2, 3, 4, 5, 'last']))
    .min(1)
    .optional()
    .describe('Only the first, second, ... or last of those days in a month.'),
  from: clockTime.describe('When it starts, by the local clock.'),
  to: clockTime.describe('When it ends. Unless this is after "from", on the next day.'),
  timeZone: z
    .string()
    .refine(IANAZone.isValidZone, 'expected a time zone, such as Europe/Prague or UTC')
    .optional()
    .describe("By default, that of the incident's site."),
});

export type MaintenanceWindow = z.output<typeof maintenanceWindowSchema>;

export interface WindowStatus {
  active: boolean;
  /** The status holds at least until then. */
  untilMs: number;
}

export function windowStatus(window: MaintenanceWindow, zone: string, nowMs: number): WindowStatus {
  const today = DateTime.fromMillis(nowMs, { zone }).startOf('day');
  const spans = [today.minus({ days: 1 }), today]
    .filter((day) => startsOn(window, day))
    .map((day) => spanOn(window, day));
  const tomorrowMs = today.plus({ days: 1 }).startOf('day').toMillis();
  return {
    active: spans.some(([fromMs, toMs]) => fromMs <= nowMs && nowMs < toMs),
    untilMs: Math.min(...[tomorrowMs, ...spans.flat()].filter((edgeMs) => edgeMs > nowMs)),
  };
}

function startsOn({ days, weeks }: MaintenanceWindow, day: DateTime): boolean {
  const isLast = day.plus({ days: 7 }).month !== day.month;
  return (
    (days?.some((name) => DAYS.indexOf(name) + 1 === day.weekday) ?? true) &&
    (weeks?.some((week) => (week === 'last' ? isLast : week === Math.ceil(day.day / 7))) ?? true)
  );
}

/**
 * A repeated hour counts both times. A window whose start is skipped by daylight saving begins
 * that much later and keeps its length.
 */
function spanOn(window: MaintenanceWindow, day: DateTime): [fromMs: number, toMs: number] {
  const from = minuteOfDay(window.from);
  const to = minuteOfDay(window.to) + (minuteOfDay(window.to) > from ? 0 : MINUTES_PER_DAY);
  const start = localTime(day, from);
  const fromMs = Math.min(...readingsMs(start));
  const wasSkipped = start.hour * 60 + start.minute !== from % MINUTES_PER_DAY;
  if (wasSkipped) return [fromMs, fromMs + (to - from) * 60_000];
  return [fromMs, Math.max(...readingsMs(localTime(day, to)))];
}

function minuteOfDay(time: string): number {
  const [hour = 0, minute = 0] = time.split(':').map(Number);
  return hour * 60 + minute;
}

function localTime(day: DateTime, minutes: number): DateTime {
  return day
    .plus({ days: Math.floor(minutes / MINUTES_PER_DAY) })
    .set({ hour: Math.floor((minutes % MINUTES_PER_DAY) / 60), minute: minutes % 60 });
}

function readingsMs(time: DateTime): number[] {
  return time.getPossibleOffsets().map((reading) => reading.toMillis());
}

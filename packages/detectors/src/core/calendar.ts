import { IANAZone } from 'luxon';

export const SECOND_MS = 1_000;
export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;
export const WEEK_MS = 604_800_000;

export const SATURDAY = 5;
export const SUNDAY = 6;

/** Every zone in use changes its offset on a quarter of an hour. */
const OFFSET_SPAN_MS = 15 * MINUTE_MS;

/** Days are counted from 1970. Weekday 0 is Monday. */
export function weekdayOf(day: number): number {
  return modulo(day + 3, 7);
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** A site's wall clock and holidays. Share one among the detectors of a site. */
export class Calendar {
  readonly timeZone: string;
  readonly #zone: IANAZone | undefined;
  readonly #holidays: ReadonlySet<number>;
  #span = Number.NaN;
  #offsetMs = 0;

  /** Holidays are local dates as `YYYY-MM-DD`. */
  constructor(timeZone = 'UTC', holidays: readonly string[] = []) {
    this.timeZone = timeZone;
    this.#zone = timeZone === 'UTC' ? undefined : IANAZone.create(timeZone);
    if (this.#zone?.isValid === false) throw new RangeError(`unknown time zone ${timeZone}`);
    this.#holidays = new Set(holidays.map(parseDay));
  }

  /** The wall clock's reading, as milliseconds since its own 1970. */
  localMs(timeMs: number): number {
    if (!this.#zone) return timeMs;
    const span = Math.floor(timeMs / OFFSET_SPAN_MS);
    if (span !== this.#span) {
      this.#span = span;
      this.#offsetMs = (this.#zone.offset(timeMs) || 0) * MINUTE_MS;
    }
    return timeMs + this.#offsetMs;
  }

  isHoliday(day: number): boolean {
    return this.#holidays.has(day);
  }

  /** The weekday whose traffic a day should have: a holiday counts as a Sunday. */
  actsAs(day: number): number {
    return this.isHoliday(day) ? SUNDAY : weekdayOf(day);
  }
}

function parseDay(date: string): number {
  const midnightMs = Date.parse(`${date}T00:00:00Z`);
  if (Number.isNaN(midnightMs)) throw new RangeError(`holiday ${date} is not a YYYY-MM-DD date`);
  return midnightMs / DAY_MS;
}

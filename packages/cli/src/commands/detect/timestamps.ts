import { DateTime, Info } from 'luxon';

export type DateOrder = 'day-first' | 'month-first';

const DAY_MS = 86_400_000;
const SPREADSHEET_DAYS_TO_1970 = 25_569;
const MAX_TIME_MS = 8.64e15;
const MONTHS = Info.months('short', { locale: 'en' }).map((name) => name.toLowerCase());

const BEFORE_CLOCK = '(?:t|,? +|, ?|_)';
const SECONDS = String.raw`(?:[:.](\d\d(?:[.,]\d+)?))?`;
const HALF_OF_DAY = String.raw` ?([ap])?\.?m?\.?`;
const CLOCK = String.raw`(?:${BEFORE_CLOCK}(\d\d?)[:.](\d\d)${SECONDS}${HALF_OF_DAY})?`;
const ZONE = String.raw` ?(z|utc|gmt)? ?(?:([+-])(\d\d):?(\d\d)?)?`;
const FIELD = String.raw`(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?`;
const SEPARATOR = '(?:[-/.,年月] ?| )';
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?';
const WRITTEN = new RegExp(
  `^${WEEKDAY}${FIELD}${SEPARATOR}${FIELD}${SEPARATOR}${FIELD}[.日]?${CLOCK}${ZONE}$`,
  'i',
);
const COMPACT = /^((?:19|20)\d\d)([01]\d)([0-3]\d)(?:t?([0-2]\d)([0-5]\d)([0-5]\d)(z?))?$/i;
const NUMERIC = /^-?\d+([.,]\d+)?(e\+?\d+)?$/i;
const ISO_START = /^\d{4}-\d\d-\d\d($|[T ]\d\d:\d\d)/;
/** By far the most common spelling, which `Date` reads quickly. */
const ISO_WITHOUT_ZONE = /^\d{4}-\d\d-([01]\d|2[0-8])[T ]\d\d:\d\d:\d\d$/;

export interface TimeFormat {
  /** How numbers count time. Absent for written dates. */
  epoch?: { unitMs: number; originMs: number };
  order?: DateOrder;
  /** The zone of times that name none. */
  timeZone: string;
}

function fieldsOf(text: string): RegExpExecArray | null {
  const spelled = text
    .normalize('NFKC')
    .replace(/^'/, '')
    .replace(COMPACT, (_, y, m, d, h = '00', min = '00', s = '00', z = '') => {
      return `${y}-${m}-${d} ${h}:${min}:${s}${z}`;
    });
  return WRITTEN.exec(spelled);
}

export function looksLikeTime(text: string): boolean {
  return NUMERIC.test(text) || (/\d/.test(text) && fieldsOf(text) !== null);
}

/** Numbers are Unix time in the unit that their size suggests, or a spreadsheet's days. */
export function findEpoch(cells: readonly string[]): TimeFormat['epoch'] {
  const [first = '', second = first] = cells;
  if (!NUMERIC.test(first) || COMPACT.test(first)) return undefined;
  const [start = 0, next = 0] = [first, second].map((cell) => Number(cell.replace(',', '.')));
  if (start > 30_000 && start < 70_000 && next > start && next - start < 1) {
    return { unitMs: DAY_MS, originMs: -SPREADSHEET_DAYS_TO_1970 * DAY_MS };
  }
  const thousands = [1e11, 1e14, 1e17].filter((limit) => start >= limit).length;
  return { unitMs: 1_000 / 1_000 ** thousands, originMs: 0 };
}

/** The order that the first telling date shows. With dots between the numbers, days come first. */
export function findDateOrder(cells: readonly string[]): DateOrder | undefined {
  for (const cell of cells) {
    const [, first, mark, second] = /^(\d\d?)([-/. ]) ?(\d\d?)\D/.exec(cell) ?? [];
    if (first === undefined) return undefined;
    if (Number(first) > 12 || mark === '.') return 'day-first';
    if (Number(second) > 12) return 'month-first';
  }
  return undefined;
}

function monthNumber(field: string): number {
  return Number(field) || MONTHS.indexOf(field.slice(0, 3).toLowerCase()) + 1;
}

function dateOf([a = '', b = '', c = '']: string[], order?: DateOrder): number[] | undefined {
  if (/^\d{4}$/.test(a)) return [Number(a), monthNumber(b), Number(c)];
  const year = c.length > 2 ? Number(c) : 1970 + ((Number(c) + 30) % 100);
  if (/^\D/.test(a) || (order === 'month-first' && /^\d/.test(b))) {
    return [year, monthNumber(a), Number(b)];
  }
  return /^\D/.test(b) || order ? [year, monthNumber(b), Number(a)] : undefined;
}

/**
 * Milliseconds since 1970. NaN for what is no time, undefined if day and month could be swapped.
 */
export function parseTime(text: string, format: TimeFormat): number | undefined {
  const { epoch, order, timeZone } = format;
  if (epoch) {
    const count = NUMERIC.test(text) ? Number(text.replace(',', '.')) : Number.NaN;
    const timeMs = epoch.originMs + count * epoch.unitMs;
    if (Math.abs(timeMs) > MAX_TIME_MS) return Number.NaN;
    return epoch.unitMs === DAY_MS ? 1_000 * Math.round(timeMs / 1_000) : timeMs;
  }
  if (timeZone === 'UTC' && ISO_WITHOUT_ZONE.test(text)) return Date.parse(`${text}Z`);
  const fields = fieldsOf(text);
  if (!fields) return Number.NaN;
  const date = dateOf(fields.slice(1, 4), order);
  return date && instantOf(date, fields.slice(4), timeZone);
}

/** What to say of a text for which `parseTime` gave this instead of a time. */
export function timeProblem(parsed: number | undefined): string {
  return parsed === undefined
    ? 'is ambiguous; give --date-order day-first or --date-order month-first'
    : 'is not a time such as 2026-01-05 10:00:00';
}

function instantOf(date: number[], clock: (string | undefined)[], timeZone: string): number {
  const [year = 0, month = 0, day = 0] = date;
  const [hours = '0', minutes = '0', seconds = '0', half, utc, sign, ...offset] = clock;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const second = Number(seconds.replace(',', '.'));
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const valid = midnight.getUTCMonth() === month - 1 && hour <= 24 && Number(minutes) < 60;
  if (!valid || second >= 61) return Number.NaN;

  const wallMs =
    midnight.getTime() + Math.round(1_000 * (3_600 * hour + 60 * Number(minutes) + second));
  if (sign) {
    return wallMs - Number(`${sign}60000`) * (60 * Number(offset[0]) + Number(offset[1] ?? 0));
  }
  if (utc || timeZone === 'UTC') return wallMs;
  const wall = DateTime.fromMillis(wallMs, { zone: 'UTC' });
  return wall.setZone(timeZone, { keepLocalTime: true }).toMillis();
}

/** `2026-01-05 10:00:00` on the zone's wall clock. */
export function formatTime(timeMs: number, timeZone: string): string {
  return DateTime.fromMillis(timeMs, { zone: timeZone }).toFormat('yyyy-MM-dd HH:mm:ss');
}

/** ISO 8601 and Unix times stay as they were written. Every other spelling becomes one. */
export function shownTime(text: string, timeMs: number, format: TimeFormat): string {
  const kept = format.epoch ? format.epoch.unitMs !== DAY_MS : ISO_START.test(text);
  return kept ? text : formatTime(timeMs, format.timeZone);
}

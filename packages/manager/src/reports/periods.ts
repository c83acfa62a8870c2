import { DateTime } from 'luxon';
import { clip, type Piece, type TimeRange } from '../history/reader.ts';
import { HOUR_MS } from '../history/settings.ts';
import type { ReportMode } from './api-schema.ts';
import { Totals } from './measures.ts';

const LABEL_FORMATS = { hour: 'HH:00', day: 'yyyy-MM-dd', week: "kkkk-'W'WW", month: 'yyyy-MM' };

/** Several periods may share a label, as do the same hours of different days. */
export interface Period extends TimeRange {
  label: string;
}

/** Consecutive periods that cover the range. */
export function periodsOf(range: TimeRange, mode: ReportMode, zone: string): Period[] {
  if (mode === 'total') return [{ ...range, label: 'total' }];
  const periods: Period[] = [];
  for (let fromMs = range.fromMs; fromMs < range.toMs; ) {
    const time = DateTime.fromMillis(fromMs, { zone, locale: 'en' });
    const intoHourMs = (time.minute * 60 + time.second) * 1_000 + time.millisecond;
    const toMs = mode === 'hour' ? fromMs - intoHourMs + HOUR_MS : time.endOf(mode).toMillis() + 1;
    periods.push({ fromMs, toMs, label: time.toFormat(LABEL_FORMATS[mode]) });
    fromMs = toMs;
  }
  return periods;
}

function firstEndingAfter(periods: Period[], timeMs: number): number {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((periods[middle] as Period).toMs > timeMs) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A piece that spans several periods is divided among them by time. */
export function totalsByLabel(pieces: Piece[], periods: Period[]): Map<string, Totals> {
  const totals = new Map(periods.map(({ label }) => [label, new Totals()]));
  for (const piece of pieces) {
    for (let index = firstEndingAfter(periods, piece.fromMs); index < periods.length; index++) {
      const period = periods[index] as Period;
      const part = clip(piece, period);
      if (part === undefined) break;
      totals.get(period.label)?.add(part);
    }
  }
  return totals;
}

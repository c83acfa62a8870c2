import { lazily } from './lazily.ts';

const CLOCK = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' } as const;
const formatWith = (options: Intl.DateTimeFormatOptions): (() => Intl.DateTimeFormat) =>
  lazily(() => new Intl.DateTimeFormat(undefined, options));
const clockFormat = formatWith(CLOCK);
const dayFormat = formatWith({ month: 'short', day: 'numeric', ...CLOCK });
const fullFormat = formatWith({ dateStyle: 'full', timeStyle: 'long' });

/** `42 s`, `7 min`, `3 h 5 min`, `2 d 4 h` */
export function formatDuration(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1_000));
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes === 0) return `${seconds} s`;
  if (hours === 0) return `${minutes} min`;
  if (hours < 24) return minutes % 60 === 0 ? `${hours} h` : `${hours} h ${minutes % 60} min`;
  const days = Math.floor(hours / 24);
  return hours % 24 === 0 ? `${days} d` : `${days} d ${hours % 24} h`;
}

/** The local time, with the date unless it is today. */
export function formatTime(at: string | number, withDate = false): string {
  const date = new Date(at);
  const isToday = date.toDateString() === new Date().toDateString();
  return (isToday && !withDate ? clockFormat : dayFormat)().format(date);
}

export function formatFullTime(at: string | number): string {
  return fullFormat().format(new Date(at));
}

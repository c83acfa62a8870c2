import { InputError, parseDurationMs } from '@netverdict/proto';
import { DateTime, Duration } from 'luxon';

/** Its two largest units, such as `3h 20m`. */
export function formatSeconds(total: number): string {
  const duration = Duration.fromObject({ seconds: Math.max(0, Math.round(total)) });
  const { days, hours, minutes, seconds } = duration.shiftTo('days', 'hours', 'minutes', 'seconds');
  if (days > 0) return `${days}d ${hours}h`;
  if (hours > 0) return `${hours}h ${minutes}m`;
  return minutes > 0 ? `${minutes}m ${seconds}s` : `${seconds}s`;
}

/** An ISO time without its milliseconds. */
export function formatTime(time: string): string {
  return time.replace(/\.\d+Z$/, 'Z');
}

export function formatRange({ from, to }: { from: string; to: string }): string {
  return `from ${formatTime(from)} to ${formatTime(to)}`;
}

/** Reads a date or time, in this machine's zone unless it names one, or a distance from now. */
export function timeParser(flag: string, direction: 'ago' | 'ahead'): (text: string) => string {
  return (text) => {
    const distanceMs = text === 'now' ? 0 : parseDurationMs(text);
    const time =
      distanceMs === undefined
        ? DateTime.fromISO(text.replace(' ', 'T'))
        : DateTime.now().plus(direction === 'ago' ? -distanceMs : distanceMs);
    const iso = time.toUTC().toISO();
    if (iso !== null) return iso;
    throw new InputError(`${flag}: expected a time such as 2026-01-05, 2026-01-05T22:00Z or 7d`);
  };
}

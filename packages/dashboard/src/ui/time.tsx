import type { ReactElement } from 'react';
import { formatDuration, formatFullTime, formatTime } from '../format/time.ts';
import { Signal, useSignal } from '../live/signal.ts';

const clock = new Signal(Date.now());
setInterval(() => clock.set(Date.now()), 1_000);

export function Time({ at }: { at: string | number }): ReactElement {
  return (
    <time dateTime={new Date(at).toISOString()} title={formatFullTime(at)}>
      {formatTime(at)}
    </time>
  );
}

/** The time since a moment, which runs on unless there is an end. */
export function Elapsed({ since, until }: { since: string; until?: string | null }): ReactElement {
  const nowMs = useSignal(clock);
  const endMs = until ? Date.parse(until) : nowMs;
  return (
    <time dateTime={since} title={`Since ${formatFullTime(since)}`}>
      {formatDuration(endMs - Date.parse(since))}
    </time>
  );
}

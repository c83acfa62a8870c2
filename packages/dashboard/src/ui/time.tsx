import type { PointerEvent, ReactElement } from 'react';
import { formatDuration, formatFullTime, formatTime } from '../format/time.ts';
import { Signal, useSignal } from '../live/signal.ts';

const clock = new Signal(Date.now());
setInterval(() => clock.set(Date.now()), 1_000);

interface TimeProps {
  at: string | number;
  /** Even if it is today. */
  withDate?: boolean;
}

export function Time({ at, withDate }: TimeProps): ReactElement {
  return (
    <time dateTime={new Date(at).toISOString()} title={formatFullTime(at)}>
      {formatTime(at, withDate)}
    </time>
  );
}

/** The time since a moment, which runs on unless there is an end. */
export function Elapsed({ since, until }: { since: string; until?: string | null }): ReactElement {
  const nowMs = useSignal(clock);
  // On demand, since every row of a list has one of these, and draws it each second.
  const showStart = ({ currentTarget }: PointerEvent): void =>
    currentTarget.setAttribute('title', `Since ${formatFullTime(since)}`);
  const endMs = until ? Date.parse(until) : nowMs;
  return (
    <time dateTime={since} onPointerEnter={showStart}>
      {formatDuration(endMs - Date.parse(since))}
    </time>
  );
}

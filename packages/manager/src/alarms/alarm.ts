import type { Cause } from '@netverdict/proto';
import type { Verdict } from '../pipeline/verdict.ts';

/** A verdict inside this stage, where sequence rules add verdicts of their own. */
export interface Alarm extends Verdict {
  /**
   * Keys of verdicts that are symptoms of this one. Unlike replaced ones, they live on under it.
   */
  explains?: string[];
  /** How often it has happened without ending in between. */
  repeats?: number;
}

export interface AlarmSink {
  report(alarm: Alarm, nowMs: number): void;
  withdraw(key: string, nowMs: number): void;
}

/** Whether the cause's device, if a node, and all affected devices have stopped answering. */
export function isOutage(cause: Cause): boolean {
  return ['node-down', 'link-down', 'segment-down'].includes(cause.kind);
}

let lastTime = { timeMs: Number.NaN, text: '' };

/** Thousands of alarms share one moment, so the last result is kept. */
export function isoTime(timeMs: number): string {
  if (timeMs !== lastTime.timeMs) lastTime = { timeMs, text: new Date(timeMs).toISOString() };
  return lastTime.text;
}

/** An alarm about the manager itself. */
export function ownAlarm(
  key: string,
  kind: string,
  sinceMs: number,
  says: Pick<Alarm, 'severity' | 'summary' | 'advice' | 'supporting'>,
): Alarm {
  const cause = { kind };
  return {
    key,
    site: 'manager',
    cause,
    affected: [],
    evidence: [],
    sinceMs,
    clearAfterMs: 0,
    ...says,
  };
}

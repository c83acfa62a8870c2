import { SEVERITIES } from '@netverdict/proto';
import type { Alarm } from '../alarm.ts';

const AGEING_MS = 30_000;

export interface WaitingAlarm {
  alarm: Alarm;
  arrivedMs: number;
  serial: number;
}

/** Waiting counts as one severity more for every 30 s, so that no alarm starves. */
function rankOf({ alarm, arrivedMs }: WaitingAlarm, nowMs: number): number {
  const rank = SEVERITIES.length - SEVERITIES.indexOf(alarm.severity);
  const age = Math.max(0, Math.floor((nowMs - arrivedMs) / AGEING_MS));
  return Math.min(SEVERITIES.length, rank + age);
}

/** Higher rank first, then the earlier event, then the earlier arrival. */
export function comparePriority(a: WaitingAlarm, b: WaitingAlarm, nowMs: number): number {
  const isSameRank = a.arrivedMs === b.arrivedMs && a.alarm.severity === b.alarm.severity;
  const byRank = isSameRank ? 0 : rankOf(b, nowMs) - rankOf(a, nowMs);
  return byRank || a.alarm.sinceMs - b.alarm.sinceMs || a.serial - b.serial;
}

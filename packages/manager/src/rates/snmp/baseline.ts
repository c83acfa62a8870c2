import {
  compareUptimes,
  type MetricTable,
  type UptimeReading,
  uptimeAdvanceSeconds,
} from '@netverdict/proto';
import { type Counters, type Increases, increasesBetween, keep, readCounters } from './counters.ts';
import { awaitsRefresh, movementOf, noteRefresh, type Refresh, unknownRefresh } from './refresh.ts';

/** The reading of one table from which the next increases are counted. Plain data. */
export interface Baseline {
  at: UptimeReading;
  counters: Counters;
  refresh: Refresh;
}

/** What a table's counters did since its baseline. */
export interface Span extends Increases {
  seconds: number;
  /** Polls were missed or skipped within it. */
  isLong: boolean;
}

export interface Reading {
  table: MetricTable;
  span: Span | undefined;
}

/** Over less of the interval than this, a rate is mostly timing error. */
const MIN_SPAN_IN_INTERVALS = 0.25;
const MAX_SPAN_SECONDS = 86_400;

/** The device's clock is free of network delay, so it is used where it agrees with the agent's. */
function secondsBetween(before: UptimeReading, after: UptimeReading): number {
  const seconds = (after.timeMs - before.timeMs) / 1_000;
  if (compareUptimes(before, after) !== 'steady') return seconds;
  const advance = uptimeAdvanceSeconds(before.uptimeTicks ?? 0, after.uptimeTicks ?? 0);
  return Math.abs(advance - seconds) < seconds / 10 ? advance : seconds;
}

/** Moves the table's baseline on where that is due. Undefined when this poll gives no rates. */
export function advanceBaseline(
  baselines: Record<string, Baseline>,
  table: MetricTable,
  at: UptimeReading,
  intervalSeconds: number,
): Span | undefined {
  const counters = readCounters(table);
  if (!counters) return undefined;
  const before = Object.hasOwn(baselines, table.name) ? baselines[table.name] : undefined;
  const passedSeconds = before ? secondsBetween(before.at, at) : Infinity;
  if (!before || passedSeconds > MAX_SPAN_SECONDS) {
    baselines[table.name] = { at, counters: keep(counters), refresh: unknownRefresh() };
    return undefined;
  }
  if (passedSeconds < MIN_SPAN_IN_INTERVALS * intervalSeconds) return undefined;

  const { refresh } = before;
  const increases = increasesBetween(before.counters, counters);
  const movement = movementOf(increases.columns, table.rows.length);
  // The operator's own counters may well stand still for long.
  const mayBeCached = !table.name.startsWith('custom:');
  if (mayBeCached && awaitsRefresh(refresh, movement, passedSeconds)) {
    refresh.waiting = true;
    return undefined;
  }
  const seconds = noteRefresh(refresh, movement, passedSeconds, intervalSeconds);
  baselines[table.name] = { at, counters: keep(counters, before.counters), refresh };
  if (seconds === undefined) return undefined;
  return { ...increases, seconds, isLong: passedSeconds > 1.5 * intervalSeconds };
}

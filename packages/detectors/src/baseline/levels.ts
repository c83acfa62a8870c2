import { MINUTE_MS } from '../core/calendar.ts';

export const LEVELS = ['yellow', 'red', 'black'] as const;

export interface LevelRules {
  mode: 'count' | 'previous' | 'record';
  windowMs: number;
  /** The count that must be exceeded. */
  limit: number;
  intervalMs: number;
}

/** The hysteresis of one series at one level on one side. */
export interface LevelMachine {
  /** In `count` mode, when each violation in the sliding window came. */
  violationsMs: number[];
  /** In the other modes: the window's start, the value to beat, and how often it was beaten. */
  startMs: number;
  toBeat: number;
  rises: number;
  firedMs: number;
}

export function createLevelMachine(): LevelMachine {
  return { violationsMs: [], startMs: -Infinity, toBeat: 0, rises: 0, firedMs: -Infinity };
}

/** Levels span 5, 10 and 15 minutes, and at least as many samples. */
export function levelRules(
  level: number,
  intervalMs: number,
  mode: LevelRules['mode'],
  rises: number,
): LevelRules {
  const windowMs = 5 * (level + 1) * Math.max(MINUTE_MS, intervalMs);
  const samples = Math.round(windowMs / intervalMs);
  const usual = Math.floor((13 * samples) / (mode === 'count' ? 15 : 30));
  return { mode, windowMs, limit: rises > 0 ? rises * (level + 1) : usual, intervalMs };
}

/** Takes a sample that is beyond the limit, signed so that further out is larger. True on alarm. */
export function violate(
  machine: LevelMachine,
  timeMs: number,
  value: number,
  rules: LevelRules,
): boolean {
  const due =
    rules.mode === 'count'
      ? countViolation(machine, timeMs, rules)
      : countRise(machine, timeMs, value, rules);
  if (due) machine.firedMs = timeMs;
  return due;
}

function countViolation(machine: LevelMachine, timeMs: number, rules: LevelRules): boolean {
  const { violationsMs } = machine;
  // Half an interval of slack keeps the jitter of polls from changing the count.
  const oldestMs = timeMs - rules.windowMs + rules.intervalMs / 2;
  violationsMs.push(timeMs);
  while ((violationsMs[0] ?? timeMs) < oldestMs || violationsMs.length > rules.limit + 1) {
    violationsMs.shift();
  }
  return violationsMs.length > rules.limit && machine.firedMs < oldestMs;
}

function countRise(
  machine: LevelMachine,
  timeMs: number,
  value: number,
  rules: LevelRules,
): boolean {
  if (timeMs >= machine.startMs + rules.windowMs) {
    Object.assign(machine, { startMs: timeMs, toBeat: value, rises: 0 });
    return false;
  }
  if (value > machine.toBeat) machine.rises++;
  machine.toBeat = rules.mode === 'record' ? Math.max(machine.toBeat, value) : value;
  return machine.rises > rules.limit && machine.firedMs < machine.startMs;
}

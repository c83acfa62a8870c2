import type { EconomyOptions } from '../options.ts';

/** Packets in and out, counted or per second. */
export type InOut = [input: number, output: number];

/** Whether a device's IP totals can stand for the sum of its interfaces. Plain data. */
export interface Admission {
  state: 'trial' | 'admitted' | 'rejected';
  sinceMs: number;
  checks: number;
  usable: number;
  failed: number;
  worstPercent: number;
}

/** With fewer packets, a few ARP frames would decide. */
const MIN_PACKETS = 1_000;
const MAX_FAILURES_IN_A_ROW = 3;
/** A rejected device is tried again after this many trial periods. */
const REJECTION_IN_TRIALS = 7;
const PROFILES = {
  paper: { tolerancePerMille: 1, mayFail: 0 },
  tolerant: { tolerancePerMille: 10, mayFail: 0.01 },
};

export function startTrial(nowMs: number): Admission {
  return { state: 'trial', sinceMs: nowMs, checks: 0, usable: 0, failed: 0, worstPercent: 0 };
}

/** Takes the packets that both kinds of counter saw over the same span. */
export function judgeAdmission(
  before: Admission,
  counted: { ip: InOut; ports: InOut },
  nowMs: number,
  options: Pick<EconomyOptions, 'trial' | 'profile'>,
): Admission {
  const { tolerancePerMille, mayFail } = PROFILES[options.profile];
  const gaps = ([0, 1] as const)
    .map((way) => ({
      sum: counted.ports[way],
      gap: Math.abs(counted.ip[way] - counted.ports[way]),
    }))
    .filter(({ sum, gap }) => sum >= MIN_PACKETS && gap >= 0);
  const fails = gaps.some(({ sum, gap }) => 1_000 * gap > tolerancePerMille * sum);
  const ageMs = nowMs - before.sinceMs;

  if (before.state === 'rejected') {
    return ageMs >= REJECTION_IN_TRIALS * options.trial ? startTrial(nowMs) : before;
  }
  if (before.state === 'admitted') {
    const failed = fails ? before.failed + 1 : 0;
    if (failed >= MAX_FAILURES_IN_A_ROW) return startTrial(nowMs);
    return gaps.length === 0 ? before : { ...before, failed };
  }
  const trial = {
    ...before,
    checks: before.checks + 1,
    usable: before.usable + Number(gaps.length > 0),
    failed: before.failed + Number(fails),
    worstPercent: Math.max(before.worstPercent, ...gaps.map(({ sum, gap }) => (100 * gap) / sum)),
  };
  if (ageMs < options.trial) return trial;
  if (2 * trial.usable < trial.checks) return startTrial(nowMs);
  const passes = trial.failed <= mayFail * trial.usable;
  return { ...trial, state: passes ? 'admitted' : 'rejected', sinceMs: nowMs, failed: 0 };
}

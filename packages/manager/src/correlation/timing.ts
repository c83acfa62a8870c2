import type { Catalog } from '../pipeline/catalog.ts';

/** SNMP agents may answer from a cache this old (Net-SNMP does). */
export const SNMP_CACHE_MS = 3_000;
/** The time that a poll out of turn usually takes, and takes on a slow device. */
export const QUICK_POLL_MS = 700;
export const SLOW_POLL_MS = 2_000;

/** Every waiting time, derived from the intervals. */
export interface Timing {
  /** The symptoms of one fault are spread over one sweep; this much quiet means all are in. */
  settleMs: number;
  /** How long a fault waits at most for its site to fall quiet. */
  patienceMs: number;
  /** Losses this close together may be one fault. */
  sameFaultMs: number;
  /** How long devices get to come back once their cause has cleared. */
  recoveryMs: number;
  /** By then every port has been polled afresh. */
  freshPortsMs: number;
  /** By then every device has been polled once, or has timed out. */
  firstPollsMs: number;
  silenceMs: number;
  /** How long an agent gets to make itself heard, when it is new or after a restart. */
  startupMs: number;
  clearAfterMs: number;
  /** Links bounce, so one must stay up for longer than the pause between two bounces. */
  linkClearAfterMs: number;
  /** For how long a link that was down is suspected of losses too short for a poll to see. */
  bounceMemoryMs: number;
  /** The least time between two looks at the graph. */
  reviewMs: number;
}

export function timingOf(catalog: Catalog): Timing {
  const { pingMs, snmpMs } = catalog.intervals;
  const settleMs = pingMs + Math.min(Math.max(0.3 * pingMs, 300), 2_000);
  const silenceMs = 3 * catalog.heartbeatMs + 3_000;
  return {
    settleMs,
    patienceMs: settleMs + 2 * pingMs,
    sameFaultMs: 8 * pingMs,
    recoveryMs: Math.max(6 * pingMs, 2 * settleMs),
    freshPortsMs: snmpMs + SNMP_CACHE_MS + settleMs,
    firstPollsMs: snmpMs + 15_000,
    silenceMs,
    startupMs: Math.max(silenceMs, 15_000),
    clearAfterMs: 2 * pingMs,
    linkClearAfterMs: 10 * pingMs,
    bounceMemoryMs: 36 * pingMs,
    reviewMs: pingMs / 4,
  };
}

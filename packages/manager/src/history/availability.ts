import { compareUptimes, type UptimeReading } from '@netverdict/proto';
import type { AgentObservation, PartContext } from '../pipeline/parts.ts';
import { resourceKey, type Sample } from '../pipeline/sample.ts';

export const UNANSWERED_MAP = 'history.unanswered';

/** Polls that have had no answer so far. They count as down time until an answer says otherwise. */
export interface Unanswered {
  fromMs: number;
  toMs: number;
}

interface Watch {
  answer?: UptimeReading;
  lastPollMs: number;
  /** The time since the last answer in which the device was being polled. */
  observedMs: number;
}

/** A longer pause between polls means that nobody was polling. */
const MAX_PAUSE_IN_INTERVALS = 3;

export type AvailabilitySampler = (observation: AgentObservation, isNew: boolean) => Sample[];

/**
 * Running time and restarts by sysUpTime, after Shin, Ahn and Chung. The time before a restart
 * counts as down, so availability is a lower bound.
 */
export function createAvailabilitySampler({ catalog, state }: PartContext): AvailabilitySampler {
  const watches = state.cold<Watch>('history.uptimes');
  const unanswered = state.hot<Unanswered>(UNANSWERED_MAP);
  const intervalMs = catalog.intervals.snmpMs;
  for (const map of [watches, unanswered]) {
    for (const name of [...map.keys()]) if (!catalog.devices.get(name)?.snmp) map.delete(name);
  }

  function valuesOf({ answer, observedMs }: Watch, now: UptimeReading): Sample['values'] {
    const seconds = observedMs / 1_000;
    const restarted = answer !== undefined && compareUptimes(answer, now) === 'restarted';
    const upSeconds = restarted ? Math.min((now.uptimeTicks ?? 0) / 100, seconds) : seconds;
    return {
      seconds,
      availabilityPercent: (100 * upSeconds) / seconds,
      restartsPerSecond: Number(restarted) / seconds,
    };
  }

  /** Undefined for a poll that is out of order. */
  function advance(device: string, timeMs: number): Watch | undefined {
    const watch = watches.get(device) ?? { lastPollMs: timeMs, observedMs: 0 };
    const pauseMs = timeMs - watch.lastPollMs;
    if (pauseMs < 0) return undefined;
    const countedMs = pauseMs > MAX_PAUSE_IN_INTERVALS * intervalMs ? intervalMs : pauseMs;
    return { ...watch, lastPollMs: timeMs, observedMs: watch.observedMs + countedMs };
  }

  return (observation, isNew): Sample[] => {
    if (observation.type !== 'snmp') return [];
    const { agent, timeMs, snmp } = observation;
    const { device, status, uptimeTicks } = snmp;
    const site = catalog.devices.get(device)?.site;
    if (site === undefined || (status !== 'ok' && status !== 'timeout')) return [];
    const watch = advance(device, timeMs);
    if (watch === undefined) return [];
    if (status === 'timeout') {
      watches.set(device, watch);
      // A device that never answered may only have the wrong community.
      const span = { fromMs: timeMs - watch.observedMs, toMs: timeMs };
      if (isNew && watch.answer) unanswered.set(device, span);
      return [];
    }

    const answer = { timeMs, uptimeTicks };
    watches.set(device, { answer, lastPollMs: timeMs, observedMs: 0 });
    if (isNew) unanswered.delete(device);
    if (!watch.answer || watch.observedMs === 0 || uptimeTicks === undefined) return [];
    const resource = { type: 'availability', site, device };
    const values = valuesOf(watch, answer);
    return [{ resource, key: resourceKey(resource), agent, timeMs, intervalMs, values }];
  };
}

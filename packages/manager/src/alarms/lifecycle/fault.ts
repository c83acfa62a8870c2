import { type Alarm, isOutage } from '../alarm.ts';

/** What is wrong with one resource, as people should see it. */
export interface Fault {
  /** The worst present defect, or the last one while the resource recovers. */
  named: Alarm;
  /** All present defects, worst first. */
  defects: Alarm[];
  /** The named defect only took over from one at least as bad, which is no news. */
  inherited: boolean;
  flapping: boolean;
  count: number;
  /** The incident that it had a moment ago, and should have again. */
  reopens?: string;
}

export interface FaultListener {
  /** The fault is new or has changed. Those of the `replaced` resources end with this call. */
  raise(resource: string, replaced: string[], nowMs: number): void;
  /** Returns the id of the incident that clears with it. */
  clear(resource: string, nowMs: number): string | undefined;
}

/**
 * The defects of one port share a machine, and so do the anomalies of one place. Anything else is a
 * resource of its own: a full disk and a busy processor are two faults, even on one device.
 */
export function resourceOf(alarm: Alarm): string {
  const { kind, device, interface: port, segment, host } = alarm.cause;
  if (alarm.supporting && kind === 'anomaly' && (device ?? segment) !== undefined) {
    return JSON.stringify(['anomaly', alarm.site, device, port, segment]);
  }
  const standsAlone = alarm.supporting || alarm.explains || isOutage(alarm.cause);
  if (standsAlone || device === undefined || port === undefined || segment || host) {
    return JSON.stringify(['verdict', alarm.key]);
  }
  return JSON.stringify(['port', device, port]);
}

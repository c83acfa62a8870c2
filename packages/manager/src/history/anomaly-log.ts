import { createHash } from 'node:crypto';
import type { Finding } from '../pipeline/finding.ts';
import type { PartContext } from '../pipeline/parts.ts';
import { encodeStored } from '../store/encoding.ts';
import { type GroupPlace, groupKey, memberKey } from './group.ts';
import { DAY_MS } from './settings.ts';

export const OPEN_ANOMALIES_MAP = 'history.open-anomalies';
export const ANOMALY_CHUNK_MS = 7 * DAY_MS;
export const ANOMALY_KEEP_MS = 35 * DAY_MS;

export interface AnomalySpan {
  /** From `anomalyOwner`. */
  owner: string;
  device?: string | undefined;
  metric: string;
  fromMs: number;
  toMs: number | null;
  summary: string;
}

export function anomalyOwner(place: GroupPlace): string {
  const key = `${groupKey(place)}\n${memberKey(place)}`;
  return createHash('sha256').update(key).digest('base64url').slice(0, 16);
}

export function anomalyListName(owner: string, chunk: number): string {
  return `${owner}:anomalies:${chunk}`;
}

/** Keeps from when to when each detector's finding held, so that charts can mark it. */
export function createAnomalyLog({ catalog, state }: PartContext): (finding: Finding) => void {
  const open = state.hot<AnomalySpan>(OPEN_ANOMALIES_MAP);
  for (const [key, { device }] of [...open.entries()]) {
    if (device !== undefined && !catalog.devices.has(device)) open.delete(key);
  }

  return ({ anomaly, resource, name, active, timeMs, summary }): void => {
    if (anomaly === undefined) return;
    const owner = anomalyOwner(resource);
    const key = `${owner} ${name}`;
    const span = open.get(key);
    if (active && !span) {
      const { device } = resource;
      open.set(key, { owner, device, metric: anomaly.metric, fromMs: timeMs, toMs: null, summary });
    } else if (!active && span) {
      open.delete(key);
      const chunk = Math.floor(timeMs / ANOMALY_CHUNK_MS);
      const expiresAtMs = (chunk + 1) * ANOMALY_CHUNK_MS + ANOMALY_KEEP_MS;
      const bytes = encodeStored({ ...span, toMs: timeMs });
      state.append(anomalyListName(owner, chunk), bytes, expiresAtMs);
    }
  };
}

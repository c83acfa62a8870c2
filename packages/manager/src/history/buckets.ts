import { DateTime, IANAZone } from 'luxon';
import { DAY_MS, MINUTE_MS } from './settings.ts';

export interface Bucket {
  startMs: number;
  endMs: number;
}

function findBucket(timeMs: number, stepMs: number, zone: string): Bucket {
  if (stepMs === DAY_MS) {
    const time = DateTime.fromMillis(timeMs, { zone });
    return { startMs: time.startOf('day').toMillis(), endMs: time.endOf('day').toMillis() + 1 };
  }
  const offsetMs = IANAZone.create(zone).offset(timeMs) * MINUTE_MS;
  const startMs = Math.floor((timeMs + offsetMs) / stepMs) * stepMs - offsetMs;
  return { startMs, endMs: startMs + stepMs };
}

/** Time zones are slow, and all groups of a site ask for the same bucket in turn. */
const lastBuckets = new Map<string, Bucket>();

/** The step of local time that holds `timeMs`. A step is a day or divides an hour. */
export function bucketAt(timeMs: number, stepMs: number, zone: string): Bucket {
  const key = `${stepMs} ${zone}`;
  const last = lastBuckets.get(key);
  if (last && timeMs >= last.startMs && timeMs < last.endMs) return last;
  const bucket = findBucket(timeMs, stepMs, zone);
  lastBuckets.set(key, bucket);
  return bucket;
}

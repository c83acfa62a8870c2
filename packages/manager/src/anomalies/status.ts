import type { Resource } from '../pipeline/sample.ts';

/** Hot maps by resource key: the active findings, and a `DetectorStatus`. */
export const ANNOUNCED_MAP = 'anomalies.announced';
export const STATUS_MAP = 'anomalies.status';

/** Which detectors a resource has, and whether each has learned enough to raise an anomaly. */
export interface DetectorStatus {
  resource: Resource;
  detectors: { name: string; method: string; metrics: readonly string[]; ready: boolean }[];
}

const ROOT = 'netverdict';

/** Every Redis key. Only names chosen in code become part of one; users' text goes into fields. */
export const keys = {
  prefix: `${ROOT}:`,
  formatVersion: `${ROOT}:format-version`,
  /** Sorted set of managers, scored by the time their membership runs out. */
  managers: `${ROOT}:managers`,
  /** Hash of partition to lease, as JSON. */
  leases: `${ROOT}:leases`,
  lastToken: `${ROOT}:last-token`,
  /** Hash of a partition's stream positions and counts. */
  progress: (partition: string): string => `${ROOT}:${partition}:progress`,
  /** List of committed messages that are not known to be published. */
  outbox: (partition: string): string => `${ROOT}:${partition}:outbox`,
  /** Set of the names of a partition's state maps. */
  mapNames: (partition: string): string => `${ROOT}:${partition}:maps`,
  map: (partition: string, map: string): string => `${ROOT}:${partition}:map:${map}`,
  /** Expiring list of frames or anomalies. The name is made of digests and numbers. */
  history: (list: string): string => `${ROOT}:history:${list}`,
  /** Hash of collection jobs by id, as JSON. */
  jobs: `${ROOT}:jobs`,
  /** Hash of what a job has collected, and up to when. */
  jobData: (serial: string): string => `${ROOT}:jobs:${serial}`,
  /** List of the latest messages that could not be processed. */
  setAside: `${ROOT}:set-aside`,
  /** List of the latest changes made through the API. */
  audit: `${ROOT}:audit`,
} as const;

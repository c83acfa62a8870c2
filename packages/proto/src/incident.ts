/** Worst first (ITU-T X.733). */
export const SEVERITIES = ['critical', 'major', 'minor', 'warning', 'indeterminate'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Negative when `a` is worse than `b`, so that sorting puts the worst first. */
export function compareSeverity(a: Severity, b: Severity): number {
  return SEVERITIES.indexOf(a) - SEVERITIES.indexOf(b);
}

/** What failed and where. Fields that do not apply are absent. */
export interface Cause {
  /** For example `node-down`, `link-down` or `broadcast-storm`. Rules may add kinds. */
  kind: string;
  device?: string;
  interface?: string;
  peer?: { device: string; interface?: string };
  agent?: string;
  segment?: string;
  host?: { mac?: string; ip?: string; vendor?: string };
  service?: string;
}

/** One fact behind a verdict. */
export interface Evidence {
  /** For example `ping`, `snmp`, `trap`, `topology`, `rule`, `kqml` or `anomaly`. */
  type: string;
  /** ISO 8601. */
  at: string;
  /** The fact as a plain sentence. */
  text: string;
  /** The same for programs; the fields depend on `type`. */
  details?: Record<string, unknown>;
}

/** One fault, from its first verdict until it clears. Times are ISO 8601. */
export interface Incident {
  id: string;
  state: 'open' | 'cleared';
  severity: Severity;
  openedAt: string;
  updatedAt: string;
  clearedAt: string | null;
  /** Rises with every change. */
  revision: number;
  site: string;
  summary: string;
  cause: Cause;
  /** Other causes that fit the evidence just as well. */
  alternatives: Cause[];
  /** The other devices that this cause explains. */
  affected: string[];
  evidence: Evidence[];
  advice: string;
}

export interface IncidentEvent {
  formatVersion: number;
  event: 'opened' | 'updated' | 'cleared';
  /** Whether people should hear of this. Small changes and silenced incidents only reach screens. */
  notify: boolean;
  incident: Incident;
}

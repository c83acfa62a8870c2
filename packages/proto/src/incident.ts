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

/** The fault in the terms of ITU-T X.733. The perceived severity is the incident's own. */
export interface X733Fields {
  eventType:
    | 'communications'
    | 'qualityOfService'
    | 'processingError'
    | 'equipment'
    | 'environmental';
  /** A name from X.721, such as `thresholdCrossed`. */
  probableCause: string;
  specificProblem: string;
  /** For example `site=hq/device=sw-1/interface=eth0`. */
  managedObject: string;
  /** The direction of the last change of severity. */
  trend: 'moreSevere' | 'noChange' | 'lessSevere';
}

/** Something that happened to an incident. */
export interface TimelineEntry {
  at: string;
  /** For example `opened`, `revised`, `folded`, `recovering`, `acknowledged` or `cleared`. */
  type: string;
  text: string;
  /** Who did it, if a person did. */
  by?: string;
}

export interface IncidentComment {
  id: string;
  at: string;
  by: string;
  text: string;
}

export interface Resolution {
  at: string;
  by: string;
  /** How it was fixed; empty if the incident was only cleared by hand. */
  text: string;
  /** The answer to "was this verdict right?", or null if none was given. */
  verdictRight: boolean | null;
}

/** How an earlier incident of the same kind was fixed. */
export interface EarlierFix extends Resolution {
  incidentId: string;
  summary: string;
  /** Whether it was at the very same place as well. */
  samePlace: boolean;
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
  /** When the first symptom was seen. */
  since: string;
  x733: X733Fields;
  /** Its observations have stopped, so nobody knows whether it still holds. */
  stale: boolean;
  /** The fault is gone, and the incident clears if it stays away. */
  recovering: boolean;
  flapping: boolean;
  /** How often the fault has appeared. */
  count: number;
  /** How many other alarms were folded into this incident. */
  foldedCount: number;
  /** Whether an event with `notify` has told people that it is open. */
  announced: boolean;
  /** Ids of the silences and names of the maintenance windows that mute it. */
  silencedBy: string[];
  acknowledged: { at: string; by: string } | null;
  owner: string | null;
  comments: IncidentComment[];
  resolution: Resolution | null;
  /** The incident that absorbed this one, which is why it cleared. */
  mergedInto: string | null;
  earlierFixes: EarlierFix[];
  /** Oldest first. A long one keeps its start and its end. */
  timeline: TimelineEntry[];
}

export interface IncidentEvent {
  formatVersion: number;
  event: 'opened' | 'updated' | 'cleared';
  /** Whether people should hear of this. Small changes and silenced incidents only reach screens. */
  notify: boolean;
  incident: Incident;
}

import type { Cause, Evidence, Severity } from '@netverdict/proto';

/** The present best explanation of one fault. */
export interface Verdict {
  /** Identifies the fault: the same whenever it is reported or comes back. */
  key: string;
  site: string;
  severity: Severity;
  cause: Cause;
  alternatives?: Cause[];
  affected: string[];
  summary: string;
  advice: string;
  evidence: Evidence[];
  /** When the first symptom was seen. */
  sinceMs: number;
  /** How long the fault must stay away before its incident clears. */
  clearAfterMs: number;
  /** Keys of verdicts that this one explains better. It takes over the oldest one's incident. */
  replaces?: string[];
  /** A level that only rises, such as a disk high-water mark. A rise is worth telling people. */
  mark?: number;
  /** Its observations have stopped, so nobody knows whether it still holds. */
  stale?: boolean;
  /** Joins a related incident as evidence if there is one, and otherwise pages nobody. */
  supporting?: boolean;
}

/** Where correlation and diagnosis send their verdicts. Repeating a call changes nothing. */
export interface VerdictSink {
  /** The fault holds, and is confirmed. */
  report(verdict: Verdict, nowMs: number): void;
  /** A healthy observation shows that the fault is gone. */
  withdraw(key: string, nowMs: number): void;
  /** The fault came and went before it could be confirmed. Only counts towards flapping. */
  transient(verdict: Verdict, nowMs: number): void;
}

import type { Evidence, Severity } from '@netverdict/proto';
import type { Resource } from './sample.ts';

/** A rule or a detector started or stopped holding for a resource, or holds in a new way. */
export interface Finding {
  origin: 'rule' | 'detector';
  /** With the resource, this identifies the finding. */
  name: string;
  resource: Resource;
  /** The agent whose data it rests on. */
  agent: string;
  active: boolean;
  timeMs: number;
  severity: Severity;
  summary: string;
  /** The sample's values when the finding changed. */
  values: Record<string, number>;
  details?: Record<string, unknown>;
  evidence: Evidence[];
  /** For a detector: the value it watched, and to which side that strayed. */
  anomaly?: { metric: string; direction: 'high' | 'low'; hint?: string };
}

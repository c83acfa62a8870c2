import { type Assessment, explain } from '@netverdict/detectors';
import type { Finding } from '../pipeline/finding.ts';
import { known, type Resource, type Sample } from '../pipeline/sample.ts';
import type { RecentSample } from './recent-samples.ts';

function describeResource({ device, interface: port, segment, name, type }: Resource): string {
  return [device ?? segment, port, name].filter(Boolean).join(' ') || type;
}

export interface Anomaly {
  name: string;
  method: string;
  assessment: Assessment;
  /** The resource's last samples, the one that raised the alarm included. */
  recent: RecentSample[];
}

export function raisedFinding(sample: Sample, anomaly: Anomaly): Finding {
  const { name, method, assessment, recent } = anomaly;
  const { metric, direction, hint, value, expected, score } = assessment;
  const summary = `${describeResource(sample.resource)}: ${explain(assessment)}`;
  const details = { method, metric, value, expected, score, hint, ...assessment.details, recent };
  return {
    origin: 'detector',
    name,
    resource: sample.resource,
    agent: sample.agent,
    active: true,
    timeMs: sample.timeMs,
    severity: 'warning',
    summary,
    values: known(sample.values),
    details,
    evidence: [
      { type: 'anomaly', at: new Date(sample.timeMs).toISOString(), text: summary, details },
    ],
    anomaly: hint === undefined ? { metric, direction } : { metric, direction, hint },
  };
}

export function clearedFinding(sample: Sample, raised: Finding): Finding {
  const metric = raised.anomaly?.metric ?? raised.name;
  return {
    ...raised,
    agent: sample.agent,
    active: false,
    timeMs: sample.timeMs,
    summary: `${describeResource(sample.resource)}: ${metric} is no longer unusual`,
    values: known(sample.values),
    evidence: [],
  };
}

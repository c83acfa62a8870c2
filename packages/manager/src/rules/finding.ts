import type { Evidence } from '@netverdict/proto';
import type { Finding } from '../pipeline/finding.ts';
import { known, type Resource, type Sample } from '../pipeline/sample.ts';
import { formatValue } from './expression/format.ts';
import type { Check } from './expression/scope.ts';
import type { Gatherer } from './gatherer.ts';
import type { AppliedRule } from './plan.ts';
import type { SampleScope } from './sample-scope.ts';
import { describePersistence } from './span.ts';
import type { Track } from './track.ts';

/** What a rule's finding carries in `details`. */
export type RuleFindingDetails = {
  intervalMs: number;
  /** The time that the sample covers, which for flow export can be many intervals. */
  coveredMs: number;
  sinceMs: number;
  raisedMs: number;
  mark?: number;
  /** What diagnoses may read by name, beyond the values. Absent when this sample was no hit. */
  carried?: Record<string, unknown>;
};

/** A fact that holds is repeated this often, so that its silence shows that samples have stopped. */
export function repeatMs(intervalMs: number): number {
  return Math.max(5 * intervalMs, 10_000);
}

export function describeResource({
  site,
  device,
  interface: port,
  segment,
  name,
}: Resource): string {
  if (segment !== undefined) return `segment ${segment}`;
  const place = [device ?? site, port].filter(Boolean).join(' ');
  return name === undefined ? place : `${place} (${name})`;
}

export function describeChecks(checks: Check[]): string {
  const texts = checks.map(({ expression, value, threshold, holds }) => {
    const compared = `${formatValue(value)} against ${formatValue(threshold)}`;
    return `${holds ? '' : 'not '}${expression} (${compared})`;
  });
  return [...new Set(texts)].join('; ');
}

function trace({ rule, persistence }: AppliedRule, scope: SampleScope): Evidence {
  const { resource, agent, timeMs } = scope.sample;
  const checks: Check[] = [];
  scope.checks = checks;
  rule.when.evaluate(scope);
  scope.checks = undefined;
  const lasted = describePersistence(persistence);
  const reasons = describeChecks(checks.filter(({ holds }) => holds)) || rule.when.text;
  return {
    type: 'rule',
    at: new Date(timeMs).toISOString(),
    text: `Rule ${rule.name} held on ${describeResource(resource)} for ${lasted}, as seen by ${agent}: ${reasons}.`,
    details: {
      rule: rule.name,
      source: rule.source,
      when: rule.when.text,
      for: lasted,
      resource,
      agent,
      checks,
    },
  };
}

function carry(
  { rule }: AppliedRule,
  scope: SampleScope,
  gatherer: Gatherer,
): Record<string, unknown> {
  const carried: Record<string, unknown> = {
    details: scope.sample.details,
    learned: scope.get('learned'),
  };
  for (const name of Object.keys(rule.let)) carried[name] = scope.get(name);
  for (const [name, gather] of Object.entries(rule.gather)) {
    carried[name] = gatherer.rank(gather, scope.sample);
  }
  // Findings travel as JSON, which has no form for CEL's integers.
  const toNumber = (_: string, value: unknown): unknown =>
    typeof value === 'bigint' ? Number(value) : value;
  return JSON.parse(JSON.stringify(carried, toNumber));
}

export function endedFinding(name: string, { resource, agent, timeMs, values }: Sample): Finding {
  const summary = `${name} no longer holds on ${describeResource(resource)}`;
  const severity = 'indeterminate';
  return {
    origin: 'rule',
    name,
    resource,
    agent,
    active: false,
    timeMs,
    severity,
    summary,
    values: known(values),
    evidence: [],
  };
}

export function activeFinding(
  applied: AppliedRule,
  track: Track,
  scope: SampleScope,
  gatherer: Gatherer,
): Finding {
  const { sample } = scope;
  const isHit = track.run > 0;
  const details: RuleFindingDetails = {
    intervalMs: sample.intervalMs,
    coveredMs: Math.max(sample.intervalMs, 1_000 * (sample.values.seconds ?? 0)),
    sinceMs: track.sinceMs,
    raisedMs: track.raisedMs ?? track.sinceMs,
    mark: track.mark,
    carried: isHit ? carry(applied, scope, gatherer) : undefined,
  };
  return {
    ...endedFinding(track.rule, sample),
    active: true,
    severity: applied.severity,
    summary: `${track.rule} holds on ${describeResource(sample.resource)}`,
    details,
    evidence: isHit ? [trace(applied, scope)] : [],
  };
}

import {
  type Cause,
  compareSeverity,
  type Evidence,
  type KifValue,
  type Sentence,
  type Severity,
} from '@netverdict/proto';
import type { Expression } from '../rules/expression/expression.ts';
import { describeResource } from '../rules/finding.ts';
import type { CauseSpec, Conclusion } from '../rules/rule-file.ts';
import type { Outcome } from './case.ts';
import type { CaseScope } from './case-scope.ts';
import { type Fact, type Row, withoutUnknown } from './facts.ts';

const MAX_AFFECTED = 1_000;

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** The named text fields of a map; undefined when it has none. */
function pick(value: unknown, fields: string[]): Row | undefined {
  const row = withoutUnknown(
    Object.fromEntries(fields.map((field) => [field, textOf((value as Row)?.[field])])),
  );
  return Object.keys(row).length > 0 ? row : undefined;
}

function causeOf(spec: CauseSpec, scope: CaseScope): Cause {
  const { resource } = scope.lead;
  const read = (expression: Expression | undefined, otherwise?: string): string | undefined =>
    expression === undefined ? otherwise : textOf(expression.evaluate(scope));
  const service = spec.service?.evaluate(scope);
  const details = withoutUnknown({
    device: read(spec.device, resource.device),
    interface: read(spec.interface, resource.interface),
    peer: pick(spec.peer?.evaluate(scope), ['device', 'interface']),
    segment: read(spec.segment, resource.segment),
    host: pick(spec.host?.evaluate(scope), ['mac', 'ip', 'vendor']),
    service: textOf(service) ?? textOf((service as Row | undefined)?.service),
  });
  return { kind: spec.kind, ...details };
}

function numberIn(row: unknown, field: string): KifValue {
  const value = (row as Row | undefined)?.[field];
  return typeof value === 'number' ? Number(value.toFixed(2)) : null;
}

/** The first comparison of numbers that made the fact's rule hold. */
function mainCheck({ evidence }: Fact): Row | undefined {
  const checks = (evidence[0]?.details?.checks ?? []) as Row[];
  return checks.find(({ holds, value }) => holds && typeof value === 'number');
}

function excessOf(fact: Fact): Outcome['excess'] {
  const { value, threshold } = mainCheck(fact) ?? {};
  return { factId: fact.id, amount: Math.abs(Number(value) - Number(threshold)) || 0 };
}

/** The fault as network, system and application facts (Cho, Ahn and Chung). */
function layersOf(conclusion: Conclusion, cause: Cause, scope: CaseScope): Sentence[] {
  const { resource } = scope.lead;
  const check = mainCheck(scope.lead);
  const place = resource.segment ?? describeResource(resource);
  const measured = [numberIn(check, 'value'), numberIn(check, 'threshold')];
  const layers = [{ predicate: 'network-fault', values: [null, place, cause.kind, ...measured] }];
  const mac = cause.host?.mac ?? null;
  if (cause.host !== undefined) {
    const share = numberIn(conclusion.host?.evaluate(scope), 'share');
    layers.push({ predicate: 'system-fault', values: [null, mac, cause.host.ip ?? null, share] });
  }
  if (cause.service !== undefined) {
    const row = conclusion.service?.evaluate(scope);
    const shares = [numberIn(row, 'packetShare'), numberIn(row, 'byteShare')];
    layers.push({ predicate: 'application-fault', values: [null, mac, cause.service, ...shares] });
  }
  return layers;
}

export function worstSeverity(severities: Severity[]): Severity {
  return severities.toSorted(compareSeverity)[0] ?? 'indeterminate';
}

export function isStale(facts: Fact[]): boolean {
  return facts.every((fact) => fact.stale);
}

export interface Concluding {
  caseKey: string;
  evidence: Evidence[];
  /** From an override, which outranks the rule file. */
  severity: Severity | undefined;
}

export function conclude(conclusion: Conclusion, scope: CaseScope, context: Concluding): Outcome {
  const { facts, lead } = scope;
  const { site } = lead.resource;
  const cause = causeOf(conclusion, scope);
  const { alternative } = conclusion;
  const hasAlternative =
    alternative && (alternative.if?.evaluate(scope) ?? !alternative.if) === true;
  const sameAs = textOf(conclusion.sameAs?.evaluate(scope));
  const affected = [conclusion.affected?.evaluate(scope) ?? []]
    .flat()
    .flatMap((name) => textOf(name) ?? []);
  const severity = conclusion.severity ?? worstSeverity(facts.map((fact) => fact.severity));
  return {
    rank: Number(conclusion.rank?.evaluate(scope)) || 0,
    partial: conclusion.partial?.evaluate(scope) === true,
    excess: excessOf(lead),
    layers: layersOf(conclusion, cause, scope),
    verdict: {
      key: `rule ${sameAs === undefined ? context.caseKey : JSON.stringify([site, sameAs])}`,
      site,
      severity: context.severity ?? severity,
      cause,
      alternatives: hasAlternative ? [causeOf(alternative, scope)] : [],
      affected: [...new Set(affected)]
        .filter((name) => name !== cause.device)
        .sort()
        .slice(0, MAX_AFFECTED),
      summary: conclusion.summary.render(scope),
      advice: conclusion.advice.render(scope),
      evidence: context.evidence,
      sinceMs: facts.reduce((earliest, fact) => Math.min(earliest, fact.sinceMs), lead.sinceMs),
      // The rules have waited already. This only bridges the gap when one fact follows another.
      clearAfterMs: lead.intervalMs,
      stale: isStale(facts),
      supporting: conclusion.supporting,
      mark: lead.mark,
    },
  };
}

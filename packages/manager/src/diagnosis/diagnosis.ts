import type { Catalog } from '../pipeline/catalog.ts';
import type { Finding } from '../pipeline/finding.ts';
import type { Decider, PartContext } from '../pipeline/parts.ts';
import { resourceKey } from '../pipeline/sample.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import type { VerdictSink } from '../pipeline/verdict.ts';
import { type RuleFindingDetails, repeatMs } from '../rules/finding.ts';
import { overridesFor, type Rule, type RuleSet, tune } from '../rules/rule-set.ts';
import { isWatched } from '../rules/series.ts';
import { spanMs } from '../rules/span.ts';
import type { NetworkView } from '../topology/network-view.ts';
import type { Case } from './case.ts';
import { CaseBook } from './case-book.ts';
import { type Fact, FactBase, withoutUnknown } from './facts.ts';
import type { Question } from './question.ts';
import { Reporter } from './reporter.ts';

export interface DiagnosisDependencies {
  network: NetworkView;
  verdicts: VerdictSink;
  ask(question: Question): void;
}

const MAX_RAISES_KEPT = 100;

/** One repeat may be late, and a few samples may be missed. */
function staleAfterMs(intervalMs: number): number {
  return repeatMs(intervalMs) + 4 * intervalMs;
}

/** Keeps the facts that rules have found, and has the cases look at each change. */
class RuleDiagnosis implements Decider {
  readonly #catalog: Catalog;
  readonly #ruleSet: RuleSet;
  readonly #facts: FactBase;
  readonly #cases: CaseBook;
  #nextDueMs = 0;

  constructor(
    { catalog, state }: PartContext,
    ruleSet: RuleSet,
    { network, verdicts, ask }: DiagnosisDependencies,
  ) {
    this.#catalog = catalog;
    this.#ruleSet = ruleSet;
    const facts = new FactBase(state.hot('diagnosis.facts'));
    this.#facts = facts;
    for (const fact of facts.all()) {
      if (fact.assertedBy === undefined && this.#ruleFor(fact) === undefined) facts.delete(fact);
    }
    const cases = state.hot<Case>('diagnosis.cases');
    const reporter = new Reporter(state, cases, verdicts, ask);
    const { gateways } = ruleSet;
    this.#cases = new CaseBook({
      catalog,
      network,
      facts,
      gateways,
      ruleSet,
      cases,
      reporter,
      ask,
    });
  }

  apply(symptom: Symptom, nowMs: number): void {
    if (symptom.type === 'answer') this.#cases.answered(symptom.answer, nowMs);
    if (symptom.type === 'finding' && symptom.finding.origin === 'rule') {
      this.#take(symptom.finding, nowMs);
    }
  }

  advance(nowMs: number): void {
    if (nowMs >= this.#nextDueMs) this.#age(nowMs);
    this.#cases.advance(nowMs);
  }

  resume(nowMs: number): void {
    for (const fact of this.#facts.all()) {
      const isWaitedFor = fact.dueMs !== undefined && fact.endedMs === undefined;
      if (isWaitedFor) this.#store({ ...fact, dueMs: nowMs + staleAfterMs(fact.intervalMs) });
    }
  }

  /** Undefined when the rule is gone or switched off, or the resource has left the inventory. */
  #ruleFor({ name, resource }: Fact | Finding): Rule | undefined {
    const rule = this.#ruleSet.rules.get(name);
    if (!rule?.announced || !rule.on.includes(resource.type)) return undefined;
    if (!isWatched(resourceKey(resource), this.#catalog)) return undefined;
    return tune(rule, overridesFor(this.#ruleSet, resource, this.#catalog)).enabled
      ? rule
      : undefined;
  }

  #take(finding: Finding, nowMs: number): void {
    const rule = this.#ruleFor(finding);
    if (rule === undefined) return;
    const id = `${finding.name} ${resourceKey(finding.resource)}`;
    const known = this.#facts.get(id);
    const holding = known?.endedMs === undefined ? known : undefined;
    const intervalMs = Number(finding.details?.intervalMs ?? known?.intervalMs);
    const { remember } = rule;
    const { snmpMs } = this.#catalog.intervals;
    const memoryMs = 'polls' in remember ? remember.polls * snmpMs : spanMs(remember, intervalMs);
    if (finding.active) {
      const fact = this.#store(activeFact(id, finding, known, memoryMs, nowMs));
      this.#cases.factChanged(fact, holding === undefined || holding.stale === true);
    } else if (holding !== undefined) {
      const dueMs = nowMs + memoryMs;
      this.#cases.factChanged(
        this.#store({ ...holding, stale: false, endedMs: nowMs, dueMs }),
        true,
      );
    }
  }

  #store(fact: Fact): Fact {
    this.#facts.set(fact);
    this.#nextDueMs = Math.min(this.#nextDueMs, fact.dueMs ?? Number.POSITIVE_INFINITY);
    return fact;
  }

  #age(nowMs: number): void {
    this.#nextDueMs = Number.POSITIVE_INFINITY;
    for (const fact of this.#facts.all()) {
      if (fact.dueMs === undefined) continue;
      if (fact.dueMs > nowMs) {
        this.#nextDueMs = Math.min(this.#nextDueMs, fact.dueMs);
      } else if (fact.endedMs === undefined) {
        this.#cases.factChanged(this.#store({ ...fact, stale: true, dueMs: undefined }), true);
      } else {
        this.#facts.delete(fact);
        this.#cases.factChanged(fact, true);
      }
    }
  }
}

function activeFact(
  id: string,
  finding: Finding,
  known: Fact | undefined,
  memoryMs: number,
  nowMs: number,
): Fact {
  const { name, resource, agent, severity } = finding;
  const { intervalMs, coveredMs, sinceMs, raisedMs, mark, carried } =
    finding.details as RuleFindingDetails;
  // A sample that was no hit only shows that samples still come: the fault's own values are kept.
  const kept = carried === undefined ? known : undefined;
  const oldestMs = raisedMs - memoryMs;
  const earlier = (known?.raisedMs ?? []).filter(
    (timeMs) => timeMs >= oldestMs && timeMs !== raisedMs,
  );
  return {
    id,
    name,
    resource,
    agent,
    intervalMs,
    severity,
    sinceMs,
    mark,
    values: kept?.values ?? withoutUnknown({ ...finding.values, ...carried }),
    evidence: kept?.evidence ?? finding.evidence,
    raisedMs: [...earlier, raisedMs].slice(-MAX_RAISES_KEPT),
    dueMs: nowMs + staleAfterMs(coveredMs),
  };
}

/** The part of the deciding stage that follows the rules' findings to a verdict. */
export function createDiagnosis(
  context: PartContext,
  ruleSet: RuleSet,
  dependencies: DiagnosisDependencies,
): Decider {
  return new RuleDiagnosis(context, ruleSet, dependencies);
}

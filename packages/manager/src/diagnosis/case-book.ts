import { isDeepStrictEqual } from 'node:util';
import { compareSeverity, type KifValue, printTerm, sentenceToTerm } from '@netverdict/proto';
import { compareText } from '../collections.ts';
import type { Resource } from '../pipeline/sample.ts';
import { type Diagnosis, overridesFor, type RuleSet, type Tuned, tune } from '../rules/rule-set.ts';
import type { StateMap } from '../store/state.ts';
import type { Case, Inquiry, Outcome } from './case.ts';
import { CaseScope } from './case-scope.ts';
import { conclude, isStale } from './conclude.ts';
import { type Fact, siteKey } from './facts.ts';
import { IdIndex } from './id-index.ts';
import type { KnowledgeSources } from './network-knowledge.ts';
import type { Answer, Question } from './question.ts';
import { idFrom, type Reporter } from './reporter.ts';
import { runSteps } from './run-steps.ts';

export interface CaseBookParts extends KnowledgeSources {
  ruleSet: RuleSet;
  cases: StateMap<Case>;
  reporter: Reporter;
  ask(question: Question): void;
}

/** Asserted facts cannot form a cycle, so chains end. This only bounds the work of one moment. */
const MAX_CHAIN_ROUNDS = 16;
const FIRST_RETRY_MS = 2_000;
/**
 * In a large site some fact is always changing, so many watchers wait and take changes together.
 */
const WATCHERS_WOKEN_AT_ONCE = 50;
const PAUSE_PER_WATCHER_MS = 20;

function caseKeyOf({ name, per }: Diagnosis, resource: Resource): string {
  // A segment's instances are the agents that capture it, and they all see one fault.
  const instance = resource.type === 'segment' ? undefined : resource.name;
  const fields = per.map((field) => (field === 'instance' ? instance : resource[field]) ?? '');
  return JSON.stringify([name, resource.site, ...fields]);
}

/** As a fault dies away its sender can no longer be found, which does not clear the sender. */
function betterInformed(
  before: Outcome | undefined,
  now: Outcome | undefined,
): Outcome | undefined {
  if (before === undefined || now === undefined) return now;
  const isSameKind = before.verdict.cause.kind === now.verdict.cause.kind;
  if (!isSameKind || before.partial || !now.partial) return now;
  const verdict = { ...before.verdict, severity: now.verdict.severity, stale: false };
  return { ...before, verdict };
}

/** While nothing changes but that a fault eases, it goes on being told with its worst figures. */
function atPeak(before: Outcome | undefined, now: Outcome | undefined): Outcome | undefined {
  if (before?.excess === undefined || now?.excess === undefined) return now;
  const [peak, latest] = [before.verdict, now.verdict];
  const reached = new Set(peak.affected);
  const hasOnlyEased =
    now.excess.factId === before.excess.factId &&
    now.excess.amount < before.excess.amount &&
    latest.severity === peak.severity &&
    isDeepStrictEqual(latest.cause, peak.cause) &&
    latest.affected.every((device) => reached.has(device));
  if (!hasOnlyEased) return now;
  const { summary, advice, affected } = peak;
  const { evidence } = latest.evidence.length > peak.evidence.length ? latest : peak;
  const verdict = { ...latest, summary, advice, affected, evidence };
  return { ...now, excess: before.excess, verdict };
}

/** Opens a case for each group of facts that a diagnosis starts from, and runs it when due. */
export class CaseBook {
  readonly #parts: CaseBookParts;
  /** Case keys by site and the name of a fact that they look at. */
  readonly #watchers = new IdIndex();
  readonly #caseOfQuestion = new Map<string, string>();
  /** Facts that have changed since their watchers were last woken, by site and name. */
  readonly #changed = new Set<string>();
  #nextDueMs = 0;

  constructor(parts: CaseBookParts) {
    this.#parts = parts;
    // The rules may have changed, so every case is formed and run anew.
    for (const held of parts.cases.values()) {
      held.factIds = [];
      held.dueMs = 0;
      for (const { id } of held.inquiries) this.#caseOfQuestion.set(id, held.key);
    }
    for (const fact of parts.facts.all()) this.factChanged(fact, true);
  }

  /** `isNews` is false when the fact has only brought fresher values. */
  factChanged(fact: Fact, isNews: boolean): void {
    const { ruleSet, cases } = this.#parts;
    const { site } = fact.resource;
    for (const diagnosis of ruleSet.diagnoses.values()) {
      if (!diagnosis.on.includes(fact.name)) continue;
      const key = caseKeyOf(diagnosis, fact.resource);
      const belongs = fact.endedMs === undefined && this.#tuned(diagnosis, fact).enabled;
      const held = cases.get(key) ?? (belongs ? this.#newCase(key, diagnosis, site) : undefined);
      if (held === undefined) continue;
      held.factIds = held.factIds.filter((id) => id !== fact.id).concat(belongs ? [fact.id] : []);
      for (const name of diagnosis.watches) this.#watchers.add(siteKey(site, name), key);
      this.#schedule(held, 0);
    }
    if (isNews) this.#changed.add(siteKey(site, fact.name));
  }

  answered(answer: Answer, nowMs: number): void {
    const held = this.#parts.cases.get(this.#caseOfQuestion.get(answer.questionId) ?? '');
    const inquiry = held?.inquiries.find(({ id }) => id === answer.questionId);
    if (held === undefined || inquiry === undefined || inquiry.answer !== undefined) return;
    inquiry.answer = answer;
    inquiry.answeredMs = nowMs;
    this.#schedule(held, 0);
  }

  advance(nowMs: number): void {
    for (let round = 0; round < MAX_CHAIN_ROUNDS; round++) {
      this.#wakeWatchers(nowMs);
      if (nowMs < this.#nextDueMs) break;
      this.#nextDueMs = Number.POSITIVE_INFINITY;
      const due: Case[] = [];
      for (const held of this.#parts.cases.values()) {
        const dueMs = held.dueMs ?? Number.POSITIVE_INFINITY;
        if (dueMs <= nowMs) due.push(held);
        else this.#nextDueMs = Math.min(this.#nextDueMs, dueMs);
      }
      for (const held of due.sort((a, b) => compareText(a.key, b.key))) this.#run(held, nowMs);
    }
    this.#parts.reporter.flush(nowMs);
  }

  #wakeWatchers(nowMs: number): void {
    for (const changed of this.#changed) {
      const keys = this.#watchers.get(changed);
      const dueMs =
        nowMs + Math.max(0, keys.length - WATCHERS_WOKEN_AT_ONCE) * PAUSE_PER_WATCHER_MS;
      for (const key of keys) {
        const held = this.#parts.cases.get(key);
        if (held !== undefined && dueMs < (held.dueMs ?? Number.POSITIVE_INFINITY)) {
          this.#schedule(held, dueMs);
        }
      }
    }
    this.#changed.clear();
  }

  #newCase(key: string, { name: diagnosis }: Diagnosis, site: string): Case {
    return { key, diagnosis, site, factIds: [], asserted: [], inquiries: [], partialRounds: 0 };
  }

  #tuned(diagnosis: Diagnosis, { resource }: Fact): Tuned {
    const { ruleSet, catalog } = this.#parts;
    return tune(diagnosis, overridesFor(ruleSet, resource, catalog));
  }

  #schedule(held: Case, dueMs: number | undefined): void {
    held.dueMs = dueMs;
    this.#nextDueMs = Math.min(this.#nextDueMs, dueMs ?? Number.POSITIVE_INFINITY);
    this.#parts.cases.set(held.key, held);
  }

  /** The fact that leads a case is fresh, comes first in `on`, is worst, and is oldest. */
  #factsOf(held: Case, { on }: Diagnosis): Fact[] {
    return held.factIds
      .flatMap((id) => this.#parts.facts.get(id) ?? [])
      .sort(
        (a, b) =>
          Number(a.stale ?? false) - Number(b.stale ?? false) ||
          on.indexOf(a.name) - on.indexOf(b.name) ||
          compareSeverity(a.severity, b.severity) ||
          a.sinceMs - b.sinceMs ||
          compareText(a.id, b.id),
      );
  }

  #run(held: Case, nowMs: number): void {
    const diagnosis = this.#parts.ruleSet.diagnoses.get(held.diagnosis);
    const facts = diagnosis === undefined ? [] : this.#factsOf(held, diagnosis);
    const [lead, ...others] = facts.filter((fact) => !fact.stale);
    if (diagnosis === undefined || facts.length === 0) this.#close(held, nowMs);
    else if (lead === undefined) this.#suspend(held, facts, nowMs);
    else this.#diagnose(held, diagnosis, [lead, ...others], nowMs);
  }

  /** Without a fresh fact, the last verdict stands and nothing is asked or asserted. */
  #suspend(held: Case, facts: Fact[], nowMs: number): void {
    const { outcome } = held;
    const verdict = outcome && { ...outcome.verdict, stale: isStale(facts) };
    this.#parts.reporter.setOutcome(held, outcome && verdict && { ...outcome, verdict });
    this.#assert(held, [], undefined, nowMs);
    this.#schedule(held, undefined);
  }

  #diagnose(held: Case, diagnosis: Diagnosis, facts: [Fact, ...Fact[]], nowMs: number): void {
    if (nowMs >= (held.recheckMs ?? Number.POSITIVE_INFINITY)) this.#forgetAnswers(held);
    const [lead] = facts;
    const { limits, severity } = this.#tuned(diagnosis, lead);
    const scope = new CaseScope(facts, limits, this.#parts, nowMs);
    const addressee = { agent: lead.agent, site: held.site };
    const inquire = (predicate: string, given: KifValue[], timeoutMs: number): Inquiry =>
      this.#inquire(held, { ...addressee, predicate, given, timeoutMs }, nowMs);
    const end = runSteps(diagnosis, { scope, facts: this.#parts.facts, nowMs, inquire });
    if (end.type === 'wait') {
      this.#schedule(held, end.untilMs);
      return;
    }
    const context = { caseKey: held.key, evidence: end.evidence, severity };
    const outcome = end.conclusion && conclude(end.conclusion, scope, context);
    this.#settle(held, diagnosis, outcome, nowMs);
    this.#assert(held, end.asserted, lead, nowMs);
  }

  #settle(held: Case, diagnosis: Diagnosis, outcome: Outcome | undefined, nowMs: number): void {
    const kept = atPeak(held.outcome, betterInformed(held.outcome, outcome));
    this.#parts.reporter.setOutcome(held, kept);
    if (held.recheckMs === undefined && held.inquiries.length > 0) {
      const retryMs = kept?.partial ? FIRST_RETRY_MS * 2 ** held.partialRounds : diagnosis.recheck;
      held.partialRounds = kept?.partial ? held.partialRounds + 1 : 0;
      held.recheckMs = nowMs + Math.min(retryMs, diagnosis.recheck);
    }
    this.#schedule(held, held.recheckMs);
  }

  #inquire(
    held: Case,
    question: Omit<Question, 'id'> & { timeoutMs: number },
    nowMs: number,
  ): Inquiry {
    const { predicate, given, timeoutMs } = question;
    const topic = printTerm(sentenceToTerm({ predicate, values: given }));
    let inquiry = held.inquiries.find((known) => known.topic === topic);
    if (inquiry === undefined) {
      inquiry = { id: idFrom('q', held.key, topic, nowMs), topic, deadlineMs: nowMs + timeoutMs };
      held.inquiries.push(inquiry);
      held.recheckMs = undefined;
      this.#caseOfQuestion.set(inquiry.id, held.key);
      this.#parts.ask({ id: inquiry.id, ...question });
    } else if (inquiry.answer === undefined && nowMs >= inquiry.deadlineMs) {
      const problem = `no answer within ${timeoutMs / 1_000} s`;
      inquiry.answer = { questionId: inquiry.id, rows: [], problem, messages: [] };
      inquiry.answeredMs = nowMs;
    }
    return inquiry;
  }

  #forgetAnswers(held: Case): void {
    for (const { id } of held.inquiries) this.#caseOfQuestion.delete(id);
    held.inquiries = [];
    held.recheckMs = undefined;
  }

  /**
   * Makes `names` the facts that this case asserts. They share the lead fact's place and values.
   */
  #assert(held: Case, names: string[], lead: Fact | undefined, nowMs: number): void {
    const { facts } = this.#parts;
    const wanted = new Map(names.map((name) => [`${name} ${held.key}`, name]));
    for (const id of held.asserted) {
      const fact = facts.get(id);
      if (fact === undefined || wanted.has(id)) continue;
      facts.delete(fact);
      this.factChanged({ ...fact, endedMs: nowMs }, true);
    }
    for (const [id, name] of wanted) {
      if (lead === undefined || facts.get(id) !== undefined) continue;
      const fact = { ...lead, id, name, raisedMs: [nowMs], dueMs: undefined, assertedBy: held.key };
      facts.set(fact);
      this.factChanged(fact, true);
    }
    held.asserted = [...wanted.keys()];
  }

  #close(held: Case, nowMs: number): void {
    const { reporter, cases, ruleSet } = this.#parts;
    reporter.setOutcome(held, undefined);
    this.#assert(held, [], undefined, nowMs);
    this.#forgetAnswers(held);
    for (const name of ruleSet.diagnoses.get(held.diagnosis)?.watches ?? []) {
      this.#watchers.delete(siteKey(held.site, name), held.key);
    }
    cases.delete(held.key);
  }
}

import type { Evidence, KifValue } from '@netverdict/proto';
import type { Check } from '../rules/expression/scope.ts';
import type { Ask, Conclusion, Step } from '../rules/rule-file.ts';
import type { Diagnosis } from '../rules/rule-set.ts';
import type { Inquiry } from './case.ts';
import type { CaseScope } from './case-scope.ts';
import type { FactBase, Row } from './facts.ts';

export interface RunContext {
  scope: CaseScope;
  facts: FactBase;
  nowMs: number;
  /** The case's inquiry on this matter, which is started if there is none yet. */
  inquire(predicate: string, given: KifValue[], timeoutMs: number): Inquiry;
}

/** How a run through the steps ended. */
export type RunEnd =
  | { type: 'wait'; untilMs: number }
  | { type: 'done'; conclusion?: Conclusion; asserted: string[]; evidence: Evidence[] };

const DEFAULT_TIMEOUT_MS = 4_000;
const MIN_WAIT_MS = 250;
const MAX_SUBJECTS_ASKED = 16;
const MAX_FACTS_CITED = 8;
const MAX_QUOTED_LENGTH = 4_000;

function isKifValue(value: unknown): value is string | number {
  return typeof value === 'string' || typeof value === 'number';
}

function exchangeEvidence({ topic, answer, answeredMs = 0 }: Inquiry): Evidence {
  const { agent, problem, rows = [], messages = [] } = answer ?? {};
  const best = Object.entries(rows[0] ?? {}).map(([name, value]) => `${name} ${value}`);
  const reply = problem ?? (best.length > 0 ? best.join(', ') : 'nothing fits');
  return {
    type: 'kqml',
    at: new Date(answeredMs).toISOString(),
    text: `Asked ${agent === undefined ? '' : `${agent} `}${topic}: ${reply}.`,
    details: { agent, messages: messages.map((text) => text.slice(0, MAX_QUOTED_LENGTH)) },
  };
}

/**
 * One pass through a diagnosis's steps. It starts from the top each time, with the answers so far.
 */
class Run {
  readonly #diagnosis: Diagnosis;
  readonly #context: RunContext;
  readonly #path: string[] = [];
  readonly #asserted: string[] = [];
  readonly #evidence: Evidence[];

  constructor(diagnosis: Diagnosis, context: RunContext) {
    this.#diagnosis = diagnosis;
    this.#context = context;
    this.#evidence = context.scope.facts.slice(0, MAX_FACTS_CITED).flatMap((fact) => fact.evidence);
  }

  run(): RunEnd {
    for (const step of this.#diagnosis.steps) {
      const end = this.#take(step);
      if (end !== undefined) return end;
    }
    return this.#done(undefined);
  }

  #take(step: Step): RunEnd | undefined {
    const { scope, nowMs } = this.#context;
    const checks: Check[] = [];
    scope.checks = checks;
    const applies = step.if === undefined || step.if.evaluate(scope) === true;
    scope.checks = undefined;
    if (!applies) {
      if (step.as !== undefined && scope.get(step.as) === undefined) scope.define(step.as, []);
      return undefined;
    }
    const untilMs = step.ask && this.#ask(step.ask, step);
    if (untilMs !== undefined) return { type: 'wait', untilMs };
    for (const [name, expression] of Object.entries(step.let)) {
      scope.define(name, expression.evaluate(scope));
    }
    this.#record(step, checks);
    if (step.wait !== undefined) {
      const waitMs = 1_000 * Number(step.wait.evaluate(scope)) || 0;
      return { type: 'wait', untilMs: nowMs + Math.max(MIN_WAIT_MS, waitMs) };
    }
    return step.stop !== undefined || step.conclude ? this.#done(step.conclude) : undefined;
  }

  /** Defines the rows of the answer, or says until when to wait for it. */
  #ask(
    { predicate, given }: Ask,
    { as = '', timeout = DEFAULT_TIMEOUT_MS }: Step,
  ): number | undefined {
    const { scope, inquire } = this.#context;
    const [first, ...rest] = (given.evaluate(scope) as unknown[] | undefined) ?? [];
    const others = rest.map((value) => (typeof value === 'bigint' ? Number(value) : value));
    const subjects = [first].flat().filter(isKifValue).slice(0, MAX_SUBJECTS_ASKED);
    const asked = subjects.map((subject) => ({
      subject,
      inquiry: inquire(predicate, [subject, ...others.filter(isKifValue)], timeout),
    }));
    const open = asked.filter(({ inquiry }) => inquiry.answer === undefined);
    if (open.length > 0) return Math.min(...open.map(({ inquiry }) => inquiry.deadlineMs));
    const rows = asked.flatMap(({ subject, inquiry }) =>
      (inquiry.answer?.rows ?? []).map((row) => ({ ...row, subject })),
    );
    scope.define(as, rows);
    this.#evidence.push(...asked.map(({ inquiry }) => exchangeEvidence(inquiry)));
    return undefined;
  }

  #record(step: Step, checks: Check[]): void {
    const { scope, facts } = this.#context;
    if (step.name !== undefined) this.#path.push(step.name);
    if (step.assert !== undefined) this.#asserted.push(step.assert);
    if (step.note !== undefined) {
      this.#note(step.note.render(scope), { step: step.name, checks });
    }
    const cited = [step.cite?.evaluate(scope) ?? []].flat().slice(0, MAX_FACTS_CITED) as Row[];
    for (const row of cited) this.#evidence.push(...(facts.get(String(row?.id))?.evidence ?? []));
  }

  #note(text: string, details: Record<string, unknown>): void {
    const { name: diagnosis, source } = this.#diagnosis;
    const at = new Date(this.#context.nowMs).toISOString();
    this.#evidence.push({ type: 'rule', at, text, details: { diagnosis, source, ...details } });
  }

  #done(conclusion: Conclusion | undefined): RunEnd {
    const { name } = this.#diagnosis;
    const path = this.#path;
    if (path.length > 0)
      this.#note(`Diagnosis ${name} went through: ${path.join(', ')}.`, { path });
    for (const failure of this.#context.scope.failures) {
      this.#note(`Could not work out ${failure}.`, {});
    }
    return {
      type: 'done',
      conclusion,
      asserted: this.#asserted,
      evidence: [...new Set(this.#evidence)],
    };
  }
}

export function runSteps(diagnosis: Diagnosis, context: RunContext): RunEnd {
  return new Run(diagnosis, context).run();
}

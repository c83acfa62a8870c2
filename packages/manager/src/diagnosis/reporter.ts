import { createHash } from 'node:crypto';
import { compareSeverity, type Sentence } from '@netverdict/proto';
import type { Verdict, VerdictSink } from '../pipeline/verdict.ts';
import type { State, StateMap } from '../store/state.ts';
import type { Case, Outcome } from './case.ts';
import { worstSeverity } from './conclude.ts';
import { IdIndex } from './id-index.ts';
import type { Question } from './question.ts';

export const FAULTS_MAP = 'diagnosis.faults';

/** A fault as the KQML roles tell it. One whose cause changes ends, and another begins. */
export interface ToldFault {
  id: string;
  site: string;
  summary: string;
  advice: string;
  layers: Sentence[];
  sinceMs: number;
  endedMs?: number;
}

interface Report {
  /** Equal as long as there is nothing new to say. */
  signature: string;
  cause: string;
  faultId?: string;
}

const MAX_PAST_FAULTS = 200;
const MAX_MERGED = 8;

/** Short, and the same whenever the same events are replayed. */
export function idFrom(prefix: string, ...parts: unknown[]): string {
  const digest = createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  return `${prefix}-${digest.slice(0, 12)}`;
}

function bestFirst(a: Outcome, b: Outcome): number {
  return (
    Number(a.verdict.stale) - Number(b.verdict.stale) ||
    Number(a.verdict.supporting) - Number(b.verdict.supporting) ||
    b.rank - a.rank ||
    compareSeverity(a.verdict.severity, b.verdict.severity) ||
    a.verdict.sinceMs - b.verdict.sinceMs
  );
}

/** The best outcome speaks, and the others add what started them to its evidence. */
function merge(best: Outcome, others: Outcome[]): Verdict {
  const verdicts = [best, ...others].map(({ verdict }) => verdict);
  const added = others.slice(0, MAX_MERGED).flatMap(({ verdict }) => verdict.evidence.slice(0, 1));
  const evidence = new Map([...best.verdict.evidence, ...added].map((item) => [item.text, item]));
  return {
    ...best.verdict,
    severity: worstSeverity(verdicts.map(({ severity }) => severity)),
    affected: [...new Set(verdicts.flatMap(({ affected }) => affected))].sort(),
    evidence: [...evidence.values()],
  };
}

/** Turns the outcomes of cases into one verdict for each fault, and says only what has changed. */
export class Reporter {
  readonly #cases: StateMap<Case>;
  readonly #sink: VerdictSink;
  readonly #ask: (question: Question) => void;
  readonly #reports: StateMap<Report>;
  readonly #faults: StateMap<ToldFault>;
  readonly #casesByVerdict = new IdIndex();
  /** Verdict keys that were touched, each with the keys that its cases had before. */
  readonly #touched = new Map<string, string[]>();

  constructor(
    state: State,
    cases: StateMap<Case>,
    sink: VerdictSink,
    ask: (question: Question) => void,
  ) {
    this.#cases = cases;
    this.#sink = sink;
    this.#ask = ask;
    this.#reports = state.hot('diagnosis.reports');
    this.#faults = state.hot(FAULTS_MAP);
    for (const { key, outcome } of cases.values()) {
      if (outcome !== undefined) this.#casesByVerdict.add(outcome.verdict.key, key);
    }
  }

  setOutcome(held: Case, outcome: Outcome | undefined): void {
    const [before, after] = [held.outcome?.verdict.key, outcome?.verdict.key];
    held.outcome = outcome;
    if (before !== undefined) {
      this.#casesByVerdict.delete(before, held.key);
      this.#touched.set(before, this.#touched.get(before) ?? []);
    }
    if (after !== undefined) {
      this.#casesByVerdict.add(after, held.key);
      this.#touched.set(after, [...(this.#touched.get(after) ?? []), ...(before ? [before] : [])]);
    }
  }

  flush(nowMs: number): void {
    const touched = [...this.#touched.keys()].sort();
    const gone = touched.filter(
      (key) => this.#reports.has(key) && this.#outcomes(key).length === 0,
    );
    for (const key of touched) {
      const replaces = gone.filter((old) => this.#touched.get(key)?.includes(old));
      this.#report(key, replaces, nowMs);
    }
    for (const key of gone) {
      this.#sink.withdraw(key, nowMs);
      this.#untell(this.#reports.get(key)?.faultId, nowMs);
      this.#reports.delete(key);
    }
    this.#touched.clear();
  }

  #outcomes(key: string): Outcome[] {
    return this.#casesByVerdict
      .get(key)
      .flatMap((caseKey) => this.#cases.get(caseKey)?.outcome ?? []);
  }

  #report(key: string, replaces: string[], nowMs: number): void {
    const [best, ...others] = this.#outcomes(key).sort(bestFirst);
    if (best === undefined) return;
    const verdict = merge(best, others);
    const { severity, alternatives, affected, stale, supporting, mark, evidence } = verdict;
    const cause = JSON.stringify(verdict.cause);
    const signature = idFrom(
      's',
      cause,
      severity,
      alternatives,
      affected,
      stale,
      supporting,
      mark,
      evidence.length,
      best.excess?.amount,
    );
    const before = this.#reports.get(key);
    if (before?.signature === signature && replaces.length === 0) return;
    this.#sink.report(replaces.length > 0 ? { ...verdict, replaces } : verdict, nowMs);
    let faultId = before?.faultId;
    if (before?.cause !== cause || (faultId === undefined) !== Boolean(supporting)) {
      this.#untell(faultId, nowMs);
      faultId = supporting ? undefined : this.#tell(best, nowMs);
    }
    this.#reports.set(key, { signature, cause, faultId });
  }

  #tell({ verdict, layers }: Outcome, nowMs: number): string {
    const { key, site, summary, advice, cause, sinceMs } = verdict;
    const id = idFrom('f', key, cause, nowMs);
    const named = layers.map(({ predicate, values }) => ({
      predicate,
      values: values.with(0, id),
    }));
    const fault = { id, site, summary, advice, layers: named, sinceMs };
    this.#faults.set(id, fault);
    this.#announce('tell', fault);
    return id;
  }

  #untell(id: string | undefined, nowMs: number): void {
    const fault = this.#faults.get(id ?? '');
    if (fault === undefined) return;
    this.#faults.set(fault.id, { ...fault, endedMs: nowMs });
    this.#announce('untell', fault);
    if (this.#faults.size - this.#reports.size < 2 * MAX_PAST_FAULTS) return;
    const past = [...this.#faults.values()].filter(({ endedMs }) => endedMs !== undefined);
    past.sort((a, b) => (b.endedMs ?? 0) - (a.endedMs ?? 0) || a.id.localeCompare(b.id));
    for (const old of past.slice(MAX_PAST_FAULTS)) this.#faults.delete(old.id);
  }

  #announce(performative: 'tell' | 'untell', { id, layers: [first] }: ToldFault): void {
    if (first === undefined) return;
    this.#ask({
      id: `${id}-${performative}`,
      performative,
      predicate: first.predicate,
      given: first.values,
    });
  }
}

import { DEFAULT_INTERVALS, type Inventory } from '@netverdict/proto';
import { type AnswerRow, createDiagnosis, type Question } from '../../diagnosis/index.ts';
import { Catalog } from '../../pipeline/catalog.ts';
import type { Finding } from '../../pipeline/finding.ts';
import type { Decider, Judge, PartContext } from '../../pipeline/parts.ts';
import { type Resource, resourceKey } from '../../pipeline/sample.ts';
import type { Verdict } from '../../pipeline/verdict.ts';
import { type SavedState, State } from '../../store/state.ts';
import type { NetworkView } from '../../topology/network-view.ts';
import { createRuleJudge, loadRules, type RuleSet, ruleSettingsSchema } from '../index.ts';

export const SEGMENT: Resource = { type: 'segment', site: 'hq', segment: 'users', name: 'a1' };
export const PORT: Resource = { type: 'interface', site: 'hq', device: 'sw', interface: 'p1' };
export const DEVICE: Resource = { type: 'device', site: 'hq', device: 'sw' };

const capture = [{ interface: 'eth0', segment: 'users' }];
const INVENTORY: Inventory = {
  agents: ['a1', 'a2'].map((name) => ({ name, site: 'hq', capture, flowExport: [] })),
  devices: [
    { name: 'sw', site: 'hq', addresses: ['192.0.2.2'], labels: { role: 'core' } },
    { name: 'sw2', site: 'hq', addresses: ['192.0.2.3'], labels: {} },
  ],
  intervals: DEFAULT_INTERVALS,
};

const UNKNOWN_NETWORK: NetworkView = {
  facts: () => undefined,
  neighbors: () => [],
  deviceAt: () => undefined,
  macOf: () => undefined,
  ipOf: () => undefined,
  locate: () => undefined,
  isGateway: () => false,
};

export function benchContext(state: State = new State()): PartContext {
  return { catalog: new Catalog(INVENTORY), state };
}

export function rulesFrom(text = '', settings: object = {}): RuleSet {
  const parsed = ruleSettingsSchema.parse({ files: ['own.yaml'], ...settings });
  return loadRules(parsed, (name) => ({ name, text }));
}

/** The rule judge and the diagnosis alone, on a clock that the test turns. */
export class Bench {
  nowMs = Date.UTC(2026, 0, 5);
  intervalMs = 60_000;
  readonly findings: Finding[] = [];
  readonly questions: Question[] = [];
  readonly reports: Verdict[] = [];
  readonly open = new Map<string, Verdict>();
  /** Rows by predicate. A question without an entry gets no reply. */
  answers: Record<string, AnswerRow[]> = {};
  /** Rebuilds both parts from stored state after every sample. */
  restartsAlways = false;
  readonly #saved: SavedState = new Map();
  ruleSet: RuleSet;
  #state = new State();
  #judge!: Judge;
  #diagnosis!: Decider;
  #answered = 0;

  constructor(ruleSet: RuleSet = rulesFrom()) {
    this.ruleSet = ruleSet;
    this.restart();
  }

  /** Stores what has changed, and returns the names of the maps that did. */
  save(): string[] {
    const changes = [...this.#state.takeChanges('hot'), ...this.#state.takeChanges('cold')];
    for (const { map, key, saved } of changes) {
      const entries = this.#saved.get(map) ?? new Map();
      if (saved === undefined) entries.delete(key);
      else entries.set(key, JSON.parse(JSON.stringify(saved)));
      this.#saved.set(map, entries);
    }
    return changes.map(({ map }) => map);
  }

  restart(ruleSet: RuleSet = this.ruleSet): void {
    this.save();
    this.ruleSet = ruleSet;
    this.#state = new State(structuredClone(this.#saved));
    const context = benchContext(this.#state);
    this.#judge = createRuleJudge(context, ruleSet);
    this.#diagnosis = createDiagnosis(context, ruleSet, {
      network: UNKNOWN_NETWORK,
      ask: (question): void => void this.questions.push(question),
      verdicts: {
        report: (verdict): void => {
          this.reports.push(verdict);
          this.open.set(verdict.key, verdict);
        },
        withdraw: (key): void => void this.open.delete(key),
        transient: (): void => undefined,
      },
    });
  }

  sample(
    resource: Resource,
    values: Record<string, number>,
    details?: Record<string, unknown>,
  ): void {
    const { nowMs: timeMs, intervalMs } = this;
    const agent = resource.type === 'segment' ? (resource.name ?? 'a1') : 'a1';
    const sample = {
      resource,
      key: resourceKey(resource),
      agent,
      timeMs,
      intervalMs,
      values,
      details,
    };
    this.#judge.judge(sample, (symptom) => {
      if (symptom.type === 'finding') this.findings.push(symptom.finding);
      this.#diagnosis.apply(JSON.parse(JSON.stringify(symptom)), timeMs);
    });
    this.pass(0);
    if (this.restartsAlways) this.restart();
  }

  /** One sample an interval. Returns the severity of the open verdict after each, or `-`. */
  series(
    resource: Resource,
    samples: Record<string, number>[],
    details?: Record<string, unknown>,
  ): string[] {
    return samples.map((values) => {
      this.pass(this.intervalMs);
      this.sample(resource, values, details);
      return [...this.open.values()][0]?.severity ?? '-';
    });
  }

  pass(elapsedMs: number): void {
    this.nowMs += elapsedMs;
    this.#diagnosis.advance(this.nowMs);
    for (; this.#answered < this.questions.length; this.#answered++) {
      const { id: questionId, predicate } = this.questions[this.#answered] as Question;
      const rows = this.answers[predicate];
      if (rows === undefined) continue;
      const answer = { questionId, agent: 'a1', rows, messages: ['(ask-all)', '(tell)'] };
      this.#diagnosis.apply({ type: 'answer', answer }, this.nowMs);
      this.#diagnosis.advance(this.nowMs);
    }
  }
}

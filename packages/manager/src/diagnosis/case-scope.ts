import type { Check, Scope } from '../rules/expression/scope.ts';
import { situationValue } from '../rules/names.ts';
import { type Fact, factRow } from './facts.ts';
import { type KnowledgeSources, NetworkKnowledge } from './network-knowledge.ts';

/** What a diagnosis's expressions see. A sample value comes from the first fact that has it. */
export class CaseScope implements Scope {
  readonly limits: Record<string, number>;
  readonly lead: Fact;
  readonly facts: Fact[];
  readonly failures = new Set<string>();
  checks: Check[] | undefined;
  readonly #sources: KnowledgeSources;
  readonly #defined = new Map<string, unknown>();

  constructor(
    facts: [Fact, ...Fact[]],
    limits: Record<string, number>,
    sources: KnowledgeSources,
    nowMs: number,
  ) {
    this.lead = facts[0];
    this.facts = facts;
    this.limits = limits;
    this.#sources = sources;
    const rows = facts.map((fact) => factRow(fact, nowMs));
    this.define('facts', rows);
    this.define('fact', rows[0]);
    this.define('network', new NetworkKnowledge(sources, this.lead.resource.site, nowMs));
  }

  define(name: string, value: unknown): void {
    this.#defined.set(name, value);
  }

  get(name: string): unknown {
    if (this.#defined.has(name)) return this.#defined.get(name);
    const hasValue = ({ values }: Fact): boolean => Object.hasOwn(values, name);
    return (
      situationValue(name, this.lead, this.#sources.catalog) ??
      this.facts.find(hasValue)?.values[name]
    );
  }

  holds(name: string): boolean {
    return this.facts.some((fact) => fact.name === name);
  }

  failed(expression: string, reason: string): void {
    this.failures.add(`${expression}: ${reason}`);
  }
}

import type { Evidence, Severity } from '@netverdict/proto';
import type { Resource } from '../pipeline/sample.ts';
import type { StateMap } from '../store/state.ts';
import { IdIndex } from './id-index.ts';

/** Something that a rule found or a diagnosis asserted. It is remembered a while after it ends. */
export interface Fact {
  id: string;
  /** The rule's name, or the asserted one. */
  name: string;
  resource: Resource;
  agent: string;
  intervalMs: number;
  severity: Severity;
  /** The sample's values and what else diagnoses may read by name, as of the last hit. */
  values: Record<string, unknown>;
  evidence: Evidence[];
  sinceMs: number;
  /** Each time it began to hold, as far back as its rule remembers. */
  raisedMs: number[];
  mark?: number;
  endedMs?: number;
  /** Its samples have stopped. */
  stale?: boolean;
  /** When it turns stale or, once ended, is forgotten. */
  dueMs?: number;
  /** The case that asserted it, if no rule did. */
  assertedBy?: string;
}

export type Row = Record<string, unknown>;

/** Leaves out what is unknown, since CEL tells a missing key from one without a value. */
export function withoutUnknown(row: Row): Row {
  return Object.fromEntries(
    Object.entries(row).filter(([, value]) => value !== undefined && value !== null),
  );
}

/** A fact as expressions see it. */
export function factRow(fact: Fact, nowMs: number): Row {
  const { type: sampleType, name: instance, ...place } = fact.resource;
  return withoutUnknown({
    ...fact.values,
    ...place,
    sampleType,
    instance,
    id: fact.id,
    name: fact.name,
    agent: fact.agent,
    active: fact.endedMs === undefined,
    endedSeconds: (nowMs - (fact.endedMs ?? nowMs)) / 1_000,
    count: fact.raisedMs.length,
    ageSeconds: (nowMs - (fact.raisedMs.at(-1) ?? fact.sinceMs)) / 1_000,
  });
}

export function siteKey(site: string, name: string): string {
  return `${name} ${site}`;
}

/** The facts, indexed by site and name. */
export class FactBase {
  readonly #facts: StateMap<Fact>;
  readonly #bySite = new IdIndex();

  constructor(facts: StateMap<Fact>) {
    this.#facts = facts;
    for (const fact of facts.values()) {
      this.#bySite.add(siteKey(fact.resource.site, fact.name), fact.id);
    }
  }

  all(): Fact[] {
    return [...this.#facts.values()];
  }

  get(id: string): Fact | undefined {
    return this.#facts.get(id);
  }

  /** Ended ones included. */
  named(site: string, name: string): Fact[] {
    return this.#bySite.get(siteKey(site, name)).flatMap((id) => this.#facts.get(id) ?? []);
  }

  set(fact: Fact): void {
    this.#facts.set(fact.id, fact);
    this.#bySite.add(siteKey(fact.resource.site, fact.name), fact.id);
  }

  delete(fact: Fact): void {
    this.#facts.delete(fact.id);
    this.#bySite.delete(siteKey(fact.resource.site, fact.name), fact.id);
  }
}

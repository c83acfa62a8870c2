import type { PartContext } from '../pipeline/parts.ts';
import { type Resource, resourceKey } from '../pipeline/sample.ts';
import type { StateCodec, StateMap } from '../store/state.ts';
import type { Rule } from './rule-set.ts';
import type { SampleScope } from './sample-scope.ts';
import { forgetRemoved } from './series.ts';

/** For each rule, the ports or rows of one device or segment on which its `after` has held. */
type Armed = Map<string, Set<string>>;

const CODEC: StateCodec<Armed> = {
  save: (armed) => [...armed].map(([rule, rows]) => [rule, [...rows]]),
  restore: (saved) =>
    new Map((saved as [string, string[]][]).map(([rule, rows]) => [rule, new Set(rows)])),
};

/** Grouped by device, since a poll brings a device's ports together and one look-up serves them all. */
export class ArmedRules {
  readonly #armed: StateMap<Armed>;
  #group: { resource: Resource; key: string; armed: Armed } | undefined;

  constructor({ catalog, state }: PartContext) {
    this.#armed = state.cold('rules.armed', CODEC);
    forgetRemoved(this.#armed, catalog);
  }

  /** Whether the rule's `after` holds now or ever has. */
  check(rule: Rule, scope: SampleScope): boolean {
    if (rule.after === undefined) return true;
    const { resource } = scope.sample;
    const { interface: port = '', name } = resource;
    const row = name === undefined ? port : `${port}\n${name}`;
    const { key, armed } = this.#groupOf(resource);
    const rows = armed.get(rule.name);
    if (rows?.has(row)) return true;
    if (!rule.after.isTrue(scope)) return false;
    this.#armed.set(key, armed.set(rule.name, (rows ?? new Set<string>()).add(row)));
    return true;
  }

  #groupOf(resource: Resource): { key: string; armed: Armed } {
    const { type, site, device, segment } = resource;
    const last = this.#group?.resource;
    const isSame =
      last?.type === type &&
      last.site === site &&
      last.device === device &&
      last.segment === segment;
    if (this.#group === undefined || !isSame) {
      const key = resourceKey({ type, site, device, segment });
      this.#group = { resource, key, armed: this.#armed.get(key) ?? new Map() };
    }
    return this.#group;
  }
}

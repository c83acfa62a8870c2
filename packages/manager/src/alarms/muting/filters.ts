import { isDeepStrictEqual } from 'node:util';
import { nameSchema } from '@netverdict/proto';
import { z } from 'zod';
import type { Catalog } from '../../pipeline/catalog.ts';
import type { PartContext } from '../../pipeline/parts.ts';
import type { StateMap } from '../../store/state.ts';
import { matcherSchema, matches, type Subject } from './matcher.ts';

export const FILTERS_MAP = 'alarms.filters';

export const filterSchema = z.strictObject({
  name: nameSchema,
  match: matcherSchema.describe('The alarms that it stops.'),
  except: matcherSchema.optional().describe('Those among them that it lets through.'),
  action: z
    .enum(['hide', 'discard'])
    .default('hide')
    .describe('A hidden alarm is still logged and seen by sequence rules; a discarded one is not.'),
});

export type AlarmFilter = z.output<typeof filterSchema>;
export type FilterStatus = AlarmFilter & { suspended: boolean };

/** The configured filters, which an operator can suspend and resume (ITU-T X.734). */
export class Filters {
  readonly #statuses: StateMap<FilterStatus>;
  readonly #filters: AlarmFilter[];
  readonly #catalog: Catalog;

  constructor({ state, catalog }: PartContext, filters: AlarmFilter[]) {
    this.#statuses = state.hot(FILTERS_MAP);
    this.#filters = filters;
    this.#catalog = catalog;
    const configured = new Set(filters.map(({ name }) => name));
    for (const name of this.#statuses.keys()) {
      if (!configured.has(name)) this.#statuses.delete(name);
    }
    for (const filter of filters) {
      const known = this.#statuses.get(filter.name);
      const status = { ...filter, suspended: known?.suspended ?? false };
      if (!isDeepStrictEqual(known, status)) this.#statuses.set(filter.name, status);
    }
  }

  setSuspended(name: string, suspended: boolean): void {
    const status = this.#statuses.get(name);
    if (status) this.#statuses.set(name, { ...status, suspended });
  }

  /** The first filter that matches decides. */
  actionFor(subject: Subject): AlarmFilter['action'] | undefined {
    return this.#filters.find(
      ({ name, match, except }) =>
        !this.#statuses.get(name)?.suspended &&
        matches(match, subject, this.#catalog) &&
        !(except && matches(except, subject, this.#catalog)),
    )?.action;
  }
}

import { KqmlError, type Pattern, type Sentence } from '@netverdict/proto';
import type { ManagerContext } from '../../api/route-context.ts';
import { FAULTS_MAP, type ToldFault } from '../reporter.ts';

/** The relations that managers answer themselves, with the names of their arguments. */
export const MANAGER_RELATIONS: ReadonlyMap<string, string[]> = new Map([
  ['network-fault', ['id', 'place', 'kind', 'value', 'threshold']],
  ['system-fault', ['id', 'mac', 'ip', 'share']],
  ['application-fault', ['id', 'mac', 'service', 'packet-share', 'byte-share']],
  ['diagnosis', ['id', 'site', 'summary', 'advice']],
  ['past-fault', ['id', 'place', 'kind', 'summary', 'since', 'until']],
  ['device', ['name', 'site', 'address']],
  ['skill', ['agent', 'relation', 'usage', 'subject-count']],
]);

/** Throws `KqmlError` when the question has too many arguments. */
export function argumentNames({ predicate, values }: Pattern): string[] {
  const names = MANAGER_RELATIONS.get(predicate) ?? [];
  if (values.length <= names.length) return names;
  throw new KqmlError(`ask it as (${[predicate, ...names.map((name) => `?${name}`)].join(' ')})`);
}

export function faultFacts({ id, site, summary, advice, layers }: ToldFault): Sentence[] {
  return [...layers, { predicate: 'diagnosis', values: [id, site, summary, advice] }];
}

function pastFact({ id, summary, layers, sinceMs, endedMs = 0 }: ToldFault): Sentence {
  const [, place = null, kind = null] = layers[0]?.values ?? [];
  const times = [sinceMs, endedMs].map((timeMs) => new Date(timeMs).toISOString());
  return { predicate: 'past-fault', values: [id, place, kind, summary, ...times] };
}

/** Facts from the inventory and from the deciding stage's state. Faults come newest first. */
export async function storedFacts(context: ManagerContext, predicate: string): Promise<Sentence[]> {
  if (predicate === 'device') {
    return [...context.catalog.devices.values()].flatMap(({ name, site, addresses }) =>
      addresses.map((address) => ({ predicate, values: [name, site, address] })),
    );
  }
  const faults = [...(await context.stored.decided<ToldFault>(FAULTS_MAP)).values()];
  return faults
    .sort((a, b) => b.sinceMs - a.sinceMs)
    .flatMap((fault) => (fault.endedMs === undefined ? faultFacts(fault) : [pastFact(fault)]));
}

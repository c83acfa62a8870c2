import type { Catalog } from '../pipeline/catalog.ts';
import type { Sample } from '../pipeline/sample.ts';
import { SNMP_SAMPLE_VALUES } from '../rates/snmp/index.ts';

type Situation = Pick<Sample, 'resource' | 'agent' | 'intervalMs'>;
type Reader = (situation: Situation, catalog: Catalog) => unknown;

const SITUATION = new Map<string, Reader>([
  ['sampleType', ({ resource }): unknown => resource.type],
  ['site', ({ resource }): unknown => resource.site],
  ['device', ({ resource }): unknown => resource.device],
  ['interface', ({ resource }): unknown => resource.interface],
  ['segment', ({ resource }): unknown => resource.segment],
  ['instance', ({ resource }): unknown => resource.name],
  ['agent', ({ agent }): unknown => agent],
  [
    'labels',
    ({ resource }, catalog): unknown => catalog.devices.get(resource.device ?? '')?.labels ?? {},
  ],
  ['intervalSeconds', ({ intervalMs }): unknown => intervalMs / 1_000],
  ['pingSeconds', (_, { intervals }): unknown => intervals.pingMs / 1_000],
  ['snmpSeconds', (_, { intervals }): unknown => intervals.snmpMs / 1_000],
  ['flowsSeconds', (_, { intervals }): unknown => intervals.flowsMs / 1_000],
]);

/** The names that say where a sample or a fact comes from. */
export function situationValue(name: string, situation: Situation, catalog: Catalog): unknown {
  return SITUATION.get(name)?.(situation, catalog);
}

/** The names that every rule may use. */
export const RULE_NAMES: readonly string[] = [...SITUATION.keys(), 'limit', 'learned', 'details'];

/** The names that every diagnosis may use. */
export const CASE_NAMES: readonly string[] = [...RULE_NAMES, 'fact', 'facts', 'network'];

const words = (text: string): string[] => text.trim().split(/\s+/);

/** The values that each type of sample may carry, so that a misspelt one is refused. */
export const SAMPLE_VALUES: ReadonlyMap<string, readonly string[]> = new Map<
  string,
  readonly string[]
>([
  ['reachability', words('reachable lossPercent rttMs jitterMs')],
  [
    'segment',
    words(`pps bps broadcastPps multicastPps broadcastPercent repeatedPps repeatedSources
      droppedPercent seconds srcIpEntropy dstIpEntropy srcPortEntropy dstPortEntropy
      srcIpEntropyBits dstIpEntropyBits srcPortEntropyBits dstPortEntropyBits`),
  ],
  ['forwarding', words('entries flappingMacs')],
  ['custom', []],
  ...Object.entries(SNMP_SAMPLE_VALUES),
]);

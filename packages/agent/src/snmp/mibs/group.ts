import type { MetricTable } from '@netverdict/proto';
import type { Reader } from '../wire/reader.ts';
import type { PortList } from './ports.ts';

/** Reads the current values of the objects that a survey found. */
export type ReadTables = (reader: Reader) => Promise<MetricTable[]>;

/** Finds out which of a MIB's objects a device has. Undefined when it has none. */
export type Survey = (reader: Reader, ports: PortList) => Promise<ReadTables | undefined>;

/** The entries of `oids` that `found` has a value for. */
export function present(oids: Record<string, string>, found: object): Record<string, string> {
  return Object.fromEntries(Object.entries(oids).filter(([name]) => name in found));
}

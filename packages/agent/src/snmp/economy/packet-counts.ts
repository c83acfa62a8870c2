import { type MetricTable, unpackColumn } from '@netverdict/proto';
import type { InOut } from './admission.ts';

/** A column's increase in a row: NaN after a reset, undefined where the device lacks it. */
type Increase = (column: string, row?: number) => number | undefined;

function increaseBetween(before: MetricTable | undefined, after: MetricTable): Increase {
  const cache = new Map<string, (number | undefined)[]>();
  const compute = (name: string): (number | undefined)[] => {
    const [was, is] = [before, after].map((table) => table?.columns.find((c) => c.name === name));
    if (!was || !is) return [];
    const earlier = unpackColumn(was);
    return unpackColumn(is).map((count, row) => {
      const start = earlier[row] ?? null;
      if (count === null || start === null) return undefined;
      if (is.counterBits === 32) return Number(BigInt.asUintN(32, count - start));
      return count >= start ? Number(count - start) : NaN;
    });
  };
  return (name, row = 0) => {
    if (!cache.has(name)) cache.set(name, compute(name));
    return cache.get(name)?.[row];
  };
}

/** Packets that the IP layer took in and handed to interfaces, both IP versions together. */
export function ipPackets(before: MetricTable[], after: MetricTable[]): InOut {
  const versions = after.filter(({ name }) => name === 'ip' || name === 'ipv6');
  if (versions.length === 0) return [NaN, NaN];
  let [input, output] = [0, 0];
  for (const table of versions) {
    const earlier = before.find(({ name }) => name === table.name);
    const increase = increaseBetween(earlier, table);
    const sum = (...names: string[]): number =>
      names.reduce((total, name) => total + (increase(name) ?? 0), 0);
    input += increase('ipInReceives') ?? NaN;
    output += (increase('ipOutRequests') ?? NaN) + sum('ipForwarded', 'ipFragmentsCreated');
    output -= sum('ipOutDiscards', 'ipOutNoRoutes', 'ipFragmented', 'ipFragmentFails');
  }
  return [input, output >= 0 ? output : NaN];
}

/** Packets of each port, in and out. The two tables have the same rows. */
export function portPackets(before: MetricTable, after: MetricTable): InOut[] {
  const increase = increaseBetween(before, after);
  const packets = (way: 'in' | 'out', row: number): number => {
    const widest = (kind: string): number | undefined =>
      increase(way + kind, row) || increase(`${way}${kind}32`, row) || increase(way + kind, row);
    const [multicast, broadcast] = [widest('Multicast'), widest('Broadcast')];
    const nonUnicast = (multicast ?? 0) + (broadcast ?? 0) || (widest('NonUnicast') ?? 0);
    return (widest('Unicast') ?? 0) + nonUnicast;
  };
  return after.rows.map((_, row) => [packets('in', row), packets('out', row)]);
}

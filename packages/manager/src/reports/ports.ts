import type { Device, DeviceFacts } from '@netverdict/proto';
import { columnIndex } from '../history/group.ts';
import type { HistoryReader, HistorySource } from '../history/reader.ts';
import type { DeviceKnowledge } from '../topology/knowledge.ts';
import { TOPOLOGY_MAPS } from '../topology/topology.ts';
import type { MeasureQuery } from './measures.ts';

const LOOPBACK_IF_TYPE = 24;

export async function readFacts(
  { stored }: HistorySource,
  device: string,
): Promise<DeviceFacts | undefined> {
  return (await stored.decidedEntry<DeviceKnowledge>(TOPOLOGY_MAPS.devices, device))?.facts;
}

/** The port that has the address at which the device is polled. */
export function portAtAddress({ addresses }: Device, facts?: DeviceFacts): string | undefined {
  return facts?.addresses.find(({ ip }) => ip === addresses[0])?.interface;
}

/** By mean utilization, or by traffic where no port has a speed. Loopback is no line. */
export async function busiestPort(
  source: HistorySource,
  reader: HistoryReader,
  device: string,
  query: MeasureQuery,
): Promise<string | undefined> {
  const group = await reader.group({ type: 'interface', device });
  if (group === undefined) return undefined;
  const { ports = [] } = (await readFacts(source, device)) ?? {};
  const loopbacks = ports.filter(({ type }) => type === LOOPBACK_IF_TYPE).map(({ name }) => name);
  const lines = group.members.filter((member) => !loopbacks.includes(member.interface ?? ''));
  const loads = new Map(lines.map(({ id }) => [id, { percent: 0, seconds: 0, bits: 0 }]));
  const utilization = columnIndex(group.columns, 'utilizationPercent', 'mean');
  const traffic = columnIndex(group.columns, 'inBps', 'mean');
  await reader.visit(group, query, ({ row, share }) => {
    const load = loads.get(row.id);
    if (load === undefined) return;
    load.bits += share * row.seconds * (row.values[traffic] || 0);
    const percent = row.values[utilization] ?? Number.NaN;
    if (Number.isNaN(percent)) return;
    const seconds = share * (row.weights?.[utilization] ?? row.seconds);
    load.seconds += seconds;
    load.percent += ((percent - load.percent) * seconds) / load.seconds;
  });
  const [busiest] = [...loads].sort(([, a], [, b]) => b.percent - a.percent || b.bits - a.bits);
  return lines.find(({ id }) => id === busiest?.[0])?.interface;
}

import type { FlowWindow, PingSweep } from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';
import type { AgentObservation, PartContext } from '../pipeline/parts.ts';

export const LAST_WINDOWS_MAP = 'history.last-windows';
export const SILENT_ADDRESSES_MAP = 'history.silent-addresses';

const TOP_ROWS = 10;

export type LastWindow = { timeMs: number } & Pick<
  FlowWindow,
  'durationMs' | 'bytes' | 'topHosts' | 'topServices' | 'addressConflicts'
>;

/** The key of both maps. */
export function seenKey(deviceOrSegment: string, agent: string): string {
  return `${deviceOrSegment}\n${agent}`;
}

export function watchedSegments({
  agents,
}: Catalog): { segment: string; site: string; agent: string }[] {
  return [...agents.values()].flatMap(({ name: agent, site, capture, flowExport }) => {
    const names = new Set([...capture, ...flowExport].map(({ segment }) => segment));
    return [...names].map((segment) => ({ segment, site, agent }));
  });
}

/** Keeps the latest of what is shown but is no number: top talkers, and silent addresses. */
export function createLastSeen({
  catalog,
  state,
}: PartContext): (observation: AgentObservation) => void {
  const windows = state.hot<LastWindow>(LAST_WINDOWS_MAP);
  const silent = state.hot<string[]>(SILENT_ADDRESSES_MAP);
  const watched = new Set(watchedSegments(catalog).map((one) => seenKey(one.segment, one.agent)));
  for (const key of [...windows.keys()]) if (!watched.has(key)) windows.delete(key);
  for (const key of [...silent.keys()]) {
    const [device = '', agent = ''] = key.split('\n');
    if (!catalog.devices.has(device) || !catalog.agents.has(agent)) silent.delete(key);
  }

  function noteSilent({ devices, received, errors }: PingSweep, agent: string): void {
    if (silent.size === 0 && errors.length === 0) return;
    const byDevice = new Map<string, string[]>();
    for (const { device, address } of errors) {
      if (address) byDevice.set(device, [...(byDevice.get(device) ?? []), address]);
    }
    devices.forEach((device, row) => {
      const key = seenKey(device, agent);
      const addresses = received[row] ? byDevice.get(device) : undefined;
      if (addresses === undefined) silent.delete(key);
      else if (addresses.join() !== silent.get(key)?.join()) silent.set(key, addresses);
    });
  }

  function noteWindow(window: FlowWindow, { agent, timeMs }: AgentObservation): void {
    const { segment, durationMs, bytes, addressConflicts } = window;
    if (!watched.has(seenKey(segment, agent)) || !(durationMs > 0)) return;
    const largest = <Item extends { bytes: number }>(items: Item[]): Item[] =>
      items.toSorted((a, b) => b.bytes - a.bytes).slice(0, TOP_ROWS);
    const tops = { topHosts: largest(window.topHosts), topServices: largest(window.topServices) };
    windows.set(seenKey(segment, agent), { timeMs, durationMs, bytes, addressConflicts, ...tops });
  }

  return (observation): void => {
    if (observation.type === 'ping') noteSilent(observation.ping, observation.agent);
    else if (observation.type === 'flows') noteWindow(observation.flows, observation);
  };
}

import type { AgentSpec } from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';
import type { StateMap } from '../store/state.ts';

export function segmentsOf({ capture, flowExport }: AgentSpec): string[] {
  return [...capture, ...flowExport].map(({ segment }) => segment);
}

/** Whether the inventory still has the device or the capture that a `resourceKey` stands for. */
export function isWatched(key: string, catalog: Catalog): boolean {
  const [type, site, device, , segment = '', name = ''] = JSON.parse(key) as string[];
  if (device) return catalog.devices.get(device)?.site === site;
  if (type !== 'segment') return true;
  const agents = name === '' ? [...catalog.agents.values()] : [catalog.agents.get(name)];
  return agents.some(
    (agent) => agent && agent.site === site && segmentsOf(agent).includes(segment),
  );
}

/** Drops the entries, keyed by `resourceKey`, of whatever has left the inventory. */
export function forgetRemoved(map: StateMap<unknown>, catalog: Catalog): void {
  for (const key of [...map.keys()]) {
    if (!isWatched(key, catalog)) map.delete(key);
  }
}

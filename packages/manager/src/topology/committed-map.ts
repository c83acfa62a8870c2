import type { ManagerContext } from '../api/route-context.ts';
import type { Catalog } from '../pipeline/catalog.ts';
import type { AgentAddresses, DeviceKnowledge, Route } from './knowledge.ts';
import { buildNetworkMap, type NetworkMap } from './network-map.ts';
import { type TopologySettings, topologySettingsSchema } from './settings.ts';
import { type Edition, rebuildRestMs, TOPOLOGY_MAPS } from './topology.ts';

interface Built {
  version: string;
  builtMs: number;
  map: Promise<NetworkMap>;
}

/** By catalog, which a reload replaces. */
const lastBuilt = new WeakMap<Catalog, Built>();

async function build(
  { catalog, stored }: ManagerContext,
  settings = topologySettingsSchema.parse({}),
): Promise<NetworkMap> {
  const [devices, agents, routes] = await Promise.all([
    stored.decided<DeviceKnowledge>(TOPOLOGY_MAPS.devices),
    stored.decided<AgentAddresses>(TOPOLOGY_MAPS.agents),
    stored.decided<Route>(TOPOLOGY_MAPS.routes),
  ]);
  return buildNetworkMap(catalog, { settings, devices, agents, routes });
}

/**
 * The network as the deciding stage last committed it. Callers share it, and must not change it.
 */
export async function readNetworkMap(context: ManagerContext): Promise<NetworkMap> {
  const [edition, settings] = await Promise.all([
    context.stored.decidedEntry<Edition>(TOPOLOGY_MAPS.edition, 'current'),
    context.stored.decidedEntry<TopologySettings>(TOPOLOGY_MAPS.settings, 'current'),
  ]);
  const { catalog } = context;
  const version = JSON.stringify([edition, settings]);
  const builtMs = performance.now();
  const known = lastBuilt.get(catalog);
  if (known && (known.version === version || builtMs - known.builtMs < rebuildRestMs(catalog))) {
    return known.map;
  }
  const map = build(context, settings);
  lastBuilt.set(catalog, { version, builtMs, map });
  map.catch(() => lastBuilt.delete(catalog));
  return map;
}

import type { ManagerContext } from '../api/route-context.ts';
import type { AgentAddresses, DeviceKnowledge, Route } from './knowledge.ts';
import { buildNetworkMap, type NetworkMap } from './network-map.ts';
import { type TopologySettings, topologySettingsSchema } from './settings.ts';
import { TOPOLOGY_MAPS } from './topology.ts';

/** The network as the deciding stage last committed it. */
export async function readNetworkMap({ catalog, stored }: ManagerContext): Promise<NetworkMap> {
  const [devices, agents, routes, settings] = await Promise.all([
    stored.decided<DeviceKnowledge>(TOPOLOGY_MAPS.devices),
    stored.decided<AgentAddresses>(TOPOLOGY_MAPS.agents),
    stored.decided<Route>(TOPOLOGY_MAPS.routes),
    stored.decidedEntry<TopologySettings>(TOPOLOGY_MAPS.settings, 'current'),
  ]);
  return buildNetworkMap(catalog, {
    settings: settings ?? topologySettingsSchema.parse({}),
    devices,
    agents,
    routes,
  });
}

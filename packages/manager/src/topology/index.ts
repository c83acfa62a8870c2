export { canonicalAddress } from './addresses.ts';
export * from './network-view.ts';
export { type TopologySettings, topologySettingsSchema, unknownTopologyNames } from './settings.ts';
export { createTopology, type Topology } from './topology.ts';

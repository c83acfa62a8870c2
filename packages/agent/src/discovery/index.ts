export {
  DEFAULT_DISCOVERY_PER_SECOND,
  type Discovery,
  type DiscoveryProgress,
  type DiscoveryRequest,
  discoverRange,
  MAX_DISCOVERY_PER_SECOND,
} from './discover-range.ts';
export type { DiscoveredDevice } from './name-devices.ts';

export { type DeviceState, type LiveState, readDeviceStates } from './device-states.ts';
export { createNetworkObserver } from './observer.ts';
export { createReachability, type PollRequest } from './reachability.ts';
export type { NetworkSymptom } from './symptoms.ts';
export { type TopologyReply, topologyRoutes } from './topology-routes.ts';

export { createNetworkObserver } from './observer.ts';
export { createReachability, type PollRequest } from './reachability.ts';
export type { NetworkSymptom } from './symptoms.ts';

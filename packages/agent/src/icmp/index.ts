export { type PingOptions, pingOptionsSchema } from './options.ts';
export { type PingRequest, type PingResult, pingAddresses } from './ping-addresses.ts';
export { createPingCollector } from './ping-collector.ts';

export type { PingOptions } from './options.ts';
export { pingOptionsSchema } from './options-schema.ts';
export { type PingRequest, type PingResult, pingAddresses } from './ping-addresses.ts';
export { createPingCollector } from './ping-collector.ts';
export { type PathSurvey, type SurveyedHop, surveyPath } from './trace/survey-path.ts';
export { DEFAULT_MAX_HOPS } from './trace/trace-path.ts';
export { findBottleneck } from './wire/link-state.ts';

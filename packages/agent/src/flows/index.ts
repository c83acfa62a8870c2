export {
  type CaptureSummary,
  summarizeCapture,
  type TrafficSummary,
} from './file/summarize-capture.ts';
export { createFlowCollector } from './flow-collector.ts';
export type { FlowOptions } from './options.ts';
export { flowOptionsSchema } from './options-schema.ts';

export { createFlowCollector } from './flow-collector.ts';
export { type FlowOptions, flowOptionsSchema } from './options.ts';

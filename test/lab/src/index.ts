export type { Fault } from './faults.ts';
export { type Lab, startLab } from './lab.ts';
export * from './network.ts';
export * from './product-config.ts';
export * from './shapes.ts';

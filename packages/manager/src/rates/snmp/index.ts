export { createSnmpSampler } from './sampler.ts';

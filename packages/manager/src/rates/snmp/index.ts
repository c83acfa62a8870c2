export { createSnmpSampler } from './sampler.ts';
export { SNMP_SAMPLE_VALUES } from './value-names.ts';

export * from './collector.ts';
export * from './discovery/index.ts';
export * from './flows/index.ts';
export * from './icmp/index.ts';
export * from './questions/index.ts';
export * from './runtime/agent.ts';
export * from './snmp/index.ts';

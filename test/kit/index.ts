// Whatever the kit starts or creates goes away by itself: after the test that asked for it, or,
// when asked for in `beforeAll`, after the file.
export { findProgram } from '../../packages/cli/src/servers/find-program.ts';
export { natsServerProgram } from '../../packages/cli/src/servers/nats-server.ts';
export type { PrivateServer } from '../../packages/cli/src/servers/private-server.ts';
export * from './cleanup.ts';
export * from './eventually.ts';
export * from './files.ts';
export * from './guards.ts';
export * from './lab.ts';
export * from './ports.ts';
export * from './processes.ts';
export * from './servers.ts';
export * from './snmpd.ts';
export * from './webhook.ts';

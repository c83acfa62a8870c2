export { createSnmpCollector, type SnmpCollector } from './collector.ts';
export type { Credential, Credentials } from './credentials.ts';
export { credentialSchema, credentialsSchema } from './credentials-schema.ts';
export { type DeviceIdentity, type Inspection, identifyDevice, inspectDevice } from './inspect.ts';
export type { SnmpOptions } from './options.ts';
export { snmpOptionsSchema } from './options-schema.ts';
export type { SnmpTarget } from './wire/device-socket.ts';

export { createSnmpCollector, type SnmpCollector } from './collector.ts';
export {
  type Credential,
  type Credentials,
  credentialSchema,
  credentialsSchema,
} from './credentials.ts';
export { type DeviceIdentity, type Inspection, identifyDevice, inspectDevice } from './inspect.ts';
export { type SnmpOptions, snmpOptionsSchema } from './options.ts';
export type { SnmpTarget } from './wire/device-socket.ts';

import type { DiscoveredDevice } from '@netverdict/agent';
import { Document, visit } from 'yaml';
import type { WritableCredential } from './given-credentials.ts';

export interface InventoryPlan {
  site: string | undefined;
  snmpPort: number | undefined;
  credentials: [string, WritableCredential][];
  devices: DiscoveredDevice[];
}

/** A whole configuration, with each device and each credential on a line of its own. */
export function inventoryText({ site, snmpPort, credentials, devices }: InventoryPlan): string {
  const credentialFields = credentials.map(([name, { fields }]) => [name, fields]);
  const document = new Document({
    devices: devices.map(({ name, addresses, credential }) => ({
      name,
      site,
      address: addresses.length === 1 ? addresses[0] : addresses,
      snmp: credential,
      snmpPort: credential === undefined ? undefined : snmpPort,
    })),
    credentials: credentials.length === 0 ? undefined : Object.fromEntries(credentialFields),
  });
  const sections = [document.get('devices'), document.get('credentials')];
  visit(document, {
    Map(_, entry): void {
      entry.flow = entry !== document.contents && !sections.includes(entry);
    },
  });
  return document.toString({ lineWidth: 0 });
}

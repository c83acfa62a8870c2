import {
  type Problem,
  suggestion,
  type TopologySettings,
  unknownTopologyNames,
} from '@netverdict/manager';
import type { Inventory } from '@netverdict/proto';
import type { DeclaredInventory } from './inventory-schema.ts';

const LOCAL = 'local';

function repeatedNames(section: string, entries: { name: string }[]): Problem[] {
  const seen = new Set<string>();
  return entries.flatMap(({ name }, index) => {
    const isRepeat = seen.has(name);
    seen.add(name);
    return isRepeat ? { path: [section, index, 'name'], message: `"${name}" is used twice` } : [];
  });
}

/** The value is not repeated, since it may be a community that was put here by mistake. */
export function credentialProblem(snmp?: string, credentials?: string[]): string | undefined {
  if (snmp === undefined || credentials === undefined || credentials.includes(snmp)) {
    return undefined;
  }
  return `expected the name of an entry under credentials${suggestion(snmp, credentials)}`;
}

/** What is wrong between entries that are each right by themselves. */
export function inventoryProblems(declared: DeclaredInventory, credentials?: string[]): Problem[] {
  const unknownCredentials = declared.devices.flatMap(({ snmp }, index) => {
    const message = credentialProblem(snmp, credentials);
    return message === undefined ? [] : { path: ['devices', index, 'snmp'], message };
  });
  return [
    ...repeatedNames('agents', declared.agents),
    ...repeatedNames('devices', declared.devices),
    ...unknownCredentials,
  ];
}

export function topologyProblems(topology: TopologySettings, inventory: Inventory): Problem[] {
  const devices = new Set(inventory.devices.map(({ name }) => name));
  const agents = new Set(inventory.agents.map(({ name }) => name));
  return unknownTopologyNames(topology, devices, agents).map(({ path, message }) => ({
    path: ['topology', ...path],
    message,
  }));
}

/** Fills in what was left out. An entry without a site belongs to the first site that is named. */
export function buildInventory(declared: DeclaredInventory): Inventory {
  const { devices, sites, intervals } = declared;
  const placed = [...declared.agents, ...devices].find(({ site }) => site);
  const firstSite = placed?.site ?? Object.keys(sites)[0] ?? LOCAL;
  const localAgent = { name: LOCAL, site: firstSite, capture: [], flowExport: [] };
  const agents = declared.agents.length > 0 ? declared.agents : [localAgent];
  return {
    sites,
    agents: agents.map((agent) => ({
      ...agent,
      site: agent.site ?? firstSite,
      capture: agent.capture.map((entry) => ({
        ...entry,
        segment: entry.segment ?? entry.interface,
      })),
    })),
    devices: devices.map(({ address, site, ...device }) => ({
      ...device,
      site: site ?? firstSite,
      addresses: [address].flat(),
    })),
    intervals: { pingMs: intervals.ping, snmpMs: intervals.snmp, flowsMs: intervals.flows },
  };
}

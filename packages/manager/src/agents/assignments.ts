import {
  type AgentSpec,
  type Assignment,
  type Device,
  FORMAT_VERSION,
  hashText,
} from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';

/** Rendezvous hashing: a change of agents moves only the devices that it must. */
function pollerOf(device: Device, candidates: readonly AgentSpec[]): AgentSpec {
  const weight = (agent: AgentSpec): number => hashText(`${agent.name}\n${device.name}`);
  return candidates.reduce((best, agent) => (weight(agent) > weight(best) ? agent : best));
}

/**
 * Every agent of a site pings all its devices, since each is a point of view. The SNMP polls are
 * shared among those that are not `absent`.
 */
export function assignmentFor(
  agent: AgentSpec,
  catalog: Catalog,
  absent: ReadonlySet<string>,
  collectors: Assignment['collectors'],
): Assignment {
  const pollers = catalog
    .agentsOf(agent.site)
    .filter((peer) => peer === agent || !absent.has(peer.name));
  const devices = catalog.devicesWatchedFrom(agent.site).map((device) => {
    if (device.snmp === undefined || pollerOf(device, pollers) === agent) return device;
    return { ...device, snmp: undefined, trapCredential: device.snmp };
  });
  return {
    formatVersion: FORMAT_VERSION,
    agent,
    intervals: catalog.intervals,
    devices,
    collectors,
  };
}

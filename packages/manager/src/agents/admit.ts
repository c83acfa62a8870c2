import { decodeObservation, type PingSweep, type StoredMessage, senderOf } from '@netverdict/proto';
import type { Catalog } from '../pipeline/catalog.ts';
import type { AgentObservation } from '../pipeline/parts.ts';

/** Drops only the rows about other devices, so that the rest of the sweep still counts. */
function ownRows(ping: PingSweep, isOwn: (device: string) => boolean): PingSweep {
  if (ping.devices.every(isOwn) && ping.errors.length === 0 && !ping.paths?.length) return ping;
  const keep = <Cell>(column: Cell[] = []): Cell[] =>
    column.filter((_, row) => isOwn(ping.devices[row] ?? ''));
  return {
    devices: keep(ping.devices),
    sent: keep(ping.sent),
    received: keep(ping.received),
    rttMs: keep(ping.rttMs),
    jitterMs: keep(ping.jitterMs),
    lossPercent: keep(ping.lossPercent),
    errors: ping.errors.filter(({ device }) => isOwn(device)),
    paths: ping.paths?.filter(({ device }) => isOwn(device)),
  };
}

/**
 * Decodes a message from an agent, who is known by the subject alone and may speak only of the
 * devices that its site watches. Throws when none of it can be used.
 */
export function admitObservation(message: StoredMessage, catalog: Catalog): AgentObservation {
  const agent = senderOf(message.subject);
  const site = catalog.agents.get(agent)?.site;
  if (site === undefined) throw new Error('its agent is not in the configuration');
  const decoded = decodeObservation(message.data);
  // Nothing is observed after it is stored, whatever the agent's clock says.
  const observation = { ...decoded, agent, timeMs: Math.min(decoded.timeMs, message.storedMs) };
  const isOwn = (device: string): boolean => catalog.watchingSite(device) === site;

  if (observation.type === 'ping')
    return { ...observation, ping: ownRows(observation.ping, isOwn) };
  if (observation.type === 'snmp' || observation.type === 'trap') {
    const { device } = observation.type === 'snmp' ? observation.snmp : observation.trap;
    if (!isOwn(device))
      throw new Error("it is about a device that the agent's site does not watch");
  }
  return observation;
}

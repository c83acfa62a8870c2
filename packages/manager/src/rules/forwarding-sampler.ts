import type { ForwardingEntry } from '@netverdict/proto';
import type { AgentObservation, PartContext, Sampler } from '../pipeline/parts.ts';
import { resourceKey, type Sample } from '../pipeline/sample.ts';
import { forgetRemoved } from './series.ts';

/** What the last reads of one switch's forwarding table showed, by VLAN and MAC address. */
interface TableHistory {
  readMs: number;
  /** The port of each address in the newest read, and before it those since it began to move. */
  ports: Record<string, string[]>;
}

const READS_KEPT = 8;
/** A laptop that is carried about moves too, but not back and forth at nearly every read. */
const FLAPPING_MOVES = 5;
const MAX_FLAPS_LISTED = 10;

function movesIn(ports: string[]): number {
  return ports.filter((port, index) => index > 0 && port !== ports[index - 1]).length;
}

function addRead(before: TableHistory['ports'], entries: ForwardingEntry[]): TableHistory['ports'] {
  const ports: TableHistory['ports'] = {};
  const seenTwice = new Set<string>();
  for (const { mac, vlan, interface: port } of entries) {
    if (port === undefined) continue;
    const key = `${mac} ${vlan ?? ''}`;
    if (key in ports) seenTwice.add(key);
    const history = [...(before[key] ?? []), port].slice(-READS_KEPT);
    ports[key] = movesIn(history) > 0 ? history : [port];
  }
  // One address in several VLANs, on a switch that does not say which, has no single port.
  for (const key of seenTwice) delete ports[key];
  return ports;
}

/** One `forwarding` sample for each read of a switch's forwarding table. */
export function createForwardingSampler({ catalog, state }: PartContext): Sampler {
  const histories = state.cold<TableHistory>('rules.forwarding');
  forgetRemoved(histories, catalog);
  return {
    sample(observation: AgentObservation): Sample[] {
      if (observation.type !== 'snmp') return [];
      const { agent, timeMs, snmp } = observation;
      const site = catalog.devices.get(snmp.device)?.site;
      const entries = snmp.facts?.forwarding ?? [];
      if (site === undefined || entries.length === 0) return [];
      const resource = { type: 'forwarding', site, device: snmp.device };
      const key = resourceKey(resource);
      const before = histories.get(key);
      if (before !== undefined && timeMs <= before.readMs) return [];
      const ports = addRead(before?.ports ?? {}, entries);
      histories.set(key, { readMs: timeMs, ports });
      const flaps = Object.entries(ports)
        .filter(([, history]) => movesIn(history) >= FLAPPING_MOVES && new Set(history).size === 2)
        .map(([entry, history]) => ({
          mac: entry.split(' ')[0],
          interfaces: [...new Set(history)].sort(),
        }));
      const intervalMs = Math.max(catalog.intervals.snmpMs, timeMs - (before?.readMs ?? timeMs));
      const values = { entries: entries.length, flappingMacs: flaps.length };
      const details = { flaps: flaps.slice(0, MAX_FLAPS_LISTED) };
      return [{ resource, key, agent, timeMs, intervalMs, values, details }];
    },
  };
}

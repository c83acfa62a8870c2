import type { DeviceFacts, PollStatus } from '@netverdict/proto';
import type { StateReader } from '../api/route-context.ts';
import type { Catalog } from '../pipeline/catalog.ts';
import type { DeviceKnowledge } from '../topology/knowledge.ts';
import { TOPOLOGY_MAPS } from '../topology/topology.ts';
import { AGENTS_MAP, type AgentStatus } from './agent-watch.ts';
import { DEVICES_MAP, type DeviceStatus, Sight } from './device-status.ts';
import { OPEN_FAULTS_MAP, type OpenFault } from './ledger.ts';

/** `unreachable` is lost behind a fault elsewhere; `unknown` is observed by no live agent. */
export const LIVE_STATES = ['up', 'down', 'unreachable', 'unknown'] as const;
export type LiveState = (typeof LIVE_STATES)[number];

/** The committed state of one device. Times are ISO 8601. */
export interface DeviceState {
  name: string;
  site: string;
  state: LiveState;
  /** What each live agent last saw. */
  pings: { agent: string; reachable: boolean; since: string }[];
  /** Absent until it has been polled. */
  snmp?: { agent: string; status: PollStatus; problem?: string; quirks: string[]; since: string };
  portsNotUp: { name: string; state: string; since: string }[];
  facts?: DeviceFacts;
}

interface Source {
  catalog: Catalog;
  stored: StateReader;
}

/** The deciding stage's view, as any manager can read it. */
export interface CommittedView {
  sight: Sight;
  agents: Map<string, AgentStatus>;
  stateOf(device: string): LiveState;
}

export async function readCommittedView({ catalog, stored }: Source): Promise<CommittedView> {
  const [devices, agents, open] = await Promise.all([
    stored.decided<DeviceStatus>(DEVICES_MAP),
    stored.decided<AgentStatus>(AGENTS_MAP),
    stored.decided<OpenFault>(OPEN_FAULTS_MAP),
  ]);
  const sight = new Sight(
    catalog,
    (device) => devices.get(device),
    (agent) => agents.get(agent)?.silent ?? !catalog.agents.has(agent),
  );
  const cutOff = new Set([...open.values()].flatMap(({ verdict }) => verdict.affected));
  function stateOf(device: string): LiveState {
    const answers = sight.answers(device);
    if (answers === undefined) return 'unknown';
    if (answers) return 'up';
    return cutOff.has(device) ? 'unreachable' : 'down';
  }
  return { sight, agents, stateOf };
}

function iso(timeMs: number): string {
  return new Date(timeMs).toISOString();
}

async function readKnowledge(
  stored: StateReader,
  device: string | undefined,
): Promise<Map<string, DeviceKnowledge | undefined>> {
  if (device === undefined) return stored.decided(TOPOLOGY_MAPS.devices);
  return new Map([[device, await stored.decidedEntry(TOPOLOGY_MAPS.devices, device)]]);
}

/** Every device of the inventory, or just the one named. */
export async function readDeviceStates(source: Source, only?: string): Promise<DeviceState[]> {
  const [{ sight, stateOf }, knowledge] = await Promise.all([
    readCommittedView(source),
    readKnowledge(source.stored, only),
  ]);
  const devices = [...source.catalog.devices.values()];
  return devices
    .filter(({ name }) => only === undefined || name === only)
    .map(({ name, site }) => {
      const { snmp, ports = [] } = sight.status(name) ?? {};
      return {
        name,
        site,
        state: stateOf(name),
        pings: sight
          .pings(name)
          .map(({ agent, reachable, sinceMs }) => ({ agent, reachable, since: iso(sinceMs) })),
        snmp: snmp && {
          agent: snmp.agent,
          status: snmp.status,
          problem: snmp.problem,
          quirks: snmp.quirks,
          since: iso(snmp.sinceMs),
        },
        portsNotUp: ports
          .filter((port) => port.state !== 'up')
          .map((port) => ({ name: port.name, state: port.state, since: iso(port.sinceMs) })),
        facts: knowledge.get(name)?.facts,
      };
    });
}

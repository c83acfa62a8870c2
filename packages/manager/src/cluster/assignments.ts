import { createHash } from 'node:crypto';
import {
  type AgentSpec,
  ANY,
  type Assignment,
  type AssignmentReply,
  type AssignmentRequest,
  type Bus,
  type Device,
  FORMAT_VERSION,
  hashText,
  type Subscription,
  senderOf,
  subjects,
} from '@netverdict/proto';
import { suggestion } from '../input/issue-text.ts';
import type { ManagerSettings } from '../pipeline/settings.ts';

/** The agents of the device's site; all agents if that site has none. */
function watchersOf(device: Device, agents: AgentSpec[]): AgentSpec[] {
  const local = agents.filter((agent) => agent.site === device.site);
  return local.length > 0 ? local : agents;
}

/** Rendezvous hashing: a change of agents moves only the devices that it must. */
function pollerOf(device: Device, watchers: AgentSpec[]): AgentSpec {
  const weight = (agent: AgentSpec): number => hashText(`${agent.name}\n${device.name}`);
  return watchers.reduce((best, agent) => (weight(agent) > weight(best) ? agent : best));
}

/** Every watcher pings a device, since each is a point of view; one of them polls it. */
export function assignmentFor(agent: AgentSpec, settings: ManagerSettings): Assignment {
  const { agents, intervals } = settings.inventory;
  const devices = settings.inventory.devices.flatMap((device) => {
    const watchers = watchersOf(device, agents);
    if (!watchers.includes(agent)) return [];
    return pollerOf(device, watchers) === agent ? device : { ...device, snmp: undefined };
  });
  const { collectors } = settings;
  return { formatVersion: FORMAT_VERSION, agent, intervals, devices, collectors };
}

/** Answers agents that ask what to watch. */
export function serveAssignments(bus: Bus, settings: ManagerSettings): Subscription {
  const agents = new Map(settings.inventory.agents.map((agent) => [agent.name, agent]));
  const prepared = new Map<string, { digest: string; assignment: Assignment }>();

  function reply(name: string, request: AssignmentRequest): AssignmentReply {
    const agent = agents.get(name);
    if (agent === undefined) {
      const hint = suggestion(name, [...agents.keys()]);
      return { error: `the manager's configuration has no agent "${name}"${hint}` };
    }
    let entry = prepared.get(name);
    if (entry === undefined) {
      const assignment = assignmentFor(agent, settings);
      const digest = createHash('sha256').update(JSON.stringify(assignment)).digest('base64url');
      entry = { digest, assignment };
      prepared.set(name, entry);
    }
    const news = request.digest === entry.digest ? { digest: entry.digest } : entry;
    return { ...news, nowMs: Date.now() };
  }

  return bus.subscribe(
    subjects.assignment(ANY),
    ({ subject, data }) =>
      JSON.stringify(reply(senderOf(subject), JSON.parse(new TextDecoder().decode(data)))),
    'managers',
  );
}

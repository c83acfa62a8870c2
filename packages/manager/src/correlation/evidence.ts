import type { Evidence } from '@netverdict/proto';
import type { GraphNode, Link } from '../topology/graph.ts';
import type { Fault } from './fault.ts';
import { countDevices, describeLink, listNames, nameEnd } from './phrases.ts';
import type { Scene } from './scene.ts';

const MAX_LINKS = 6;
const MAX_AGENTS = 4;

function fact(type: string, timeMs: number, text: string, details?: Evidence['details']): Evidence {
  return { type, at: new Date(timeMs).toISOString(), text, ...(details && { details }) };
}

function pingEvidence(scene: Scene, node: GraphNode): Evidence[] {
  const device = node.name;
  const pings = node.kind === 'device' ? scene.sight.pings(device) : [];
  return pings
    .toSorted((a, b) => Number(a.reachable) - Number(b.reachable) || a.sinceMs - b.sinceMs)
    .slice(0, MAX_AGENTS)
    .map(({ agent, reachable, sinceMs, error }) => {
      const reporter = error?.from ? ` from ${error.from}` : '';
      const reason = error ? ` (${error.reason}${reporter})` : '';
      const text = reachable
        ? `${device} answers pings from agent ${agent}.`
        : `${device} does not answer pings from agent ${agent}${reason}.`;
      return fact('ping', sinceMs, text, { agent, device, reachable });
    });
}

function linkEvidence(scene: Scene, link: Link, sinceMs: number): Evidence[] {
  const ports = scene.downEnds(link).map(({ end, port }) => {
    const state = port.state === 'disabled' ? 'administratively down' : 'down';
    const how = port.source === 'trap' ? 'A trap' : 'A poll';
    const details = { device: end.node.name, interface: port.name, state: port.state };
    return fact(port.source, port.sinceMs, `${how} shows ${nameEnd(end)} ${state}.`, details);
  });
  const answering = link.ends
    .filter(({ node }) => scene.answers(node) === true)
    .map(({ node }) => node.name);
  const verb = answering.length === 1 ? 'answers' : 'answer';
  const still = answering.length > 0 ? ` ${listNames(answering)} still ${verb}.` : '';
  const details = { sources: link.sources };
  return [...ports, fact('topology', sinceMs, describeLink(link) + still, details)];
}

function ownEvidence(scene: Scene, { kind, at, root, sinceMs }: Fault): Evidence[] {
  if (kind === 'agent-silent') {
    const text = scene.agents.get(at.name)?.heard
      ? `The last heartbeat of agent ${at.name} arrived.`
      : `Agent ${at.name} has never sent a heartbeat.`;
    return [fact('heartbeat', sinceMs, text, { agent: at.name })];
  }
  const snmp = scene.status(at)?.snmp;
  if (kind !== 'snmp-agent-down' || snmp === undefined) {
    return root ? pingEvidence(scene, root) : [];
  }
  const { agent, status, problem = status } = snmp;
  const text = `Polls of ${at.name} by agent ${agent} fail: ${problem}`;
  return [fact('snmp', sinceMs, text, { agent, status }), ...pingEvidence(scene, at)];
}

/** The facts behind a fault: at most a few dozen, whatever its size. */
export function evidenceFor(
  scene: Scene,
  fault: Fault,
  members: GraphNode[],
  affected: string[],
): Evidence[] {
  const { kind, at, sinceMs } = fault;
  const evidence = ownEvidence(scene, fault);
  if (kind === 'agent-silent') return evidence;
  for (const link of fault.links.slice(0, MAX_LINKS)) {
    evidence.push(...linkEvidence(scene, link, sinceMs));
  }
  const behind = affected.filter((name) => name !== at.name);
  if (behind.length > 0) {
    const count = countDevices(behind.length);
    const text = `No working path is known to ${count}: ${listNames(behind)}.`;
    evidence.push(fact('topology', sinceMs, text, { count: behind.length }));
  }
  if (fault.inferred) {
    const text = 'The place of some is unknown. They are counted here as they were lost with it.';
    evidence.push(fact('topology', sinceMs, text));
  }
  for (const { name } of members.filter((node) => node.kind === 'agent').slice(0, MAX_AGENTS)) {
    const text = `Agent ${name} is behind it and has fallen silent.`;
    const heardMs = scene.agents.get(name)?.heard?.arrivedMs ?? sinceMs;
    evidence.push(fact('heartbeat', heardMs, text, { agent: name }));
  }
  return evidence;
}

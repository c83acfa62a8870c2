import { endOpposite, flood, type GraphNode, type Link } from '../topology/graph.ts';
import { type Fault, indexFaults, linkKey, nodeKey } from './fault.ts';
import { findOutages } from './outages.ts';
import type { DownEnd, Scene } from './scene.ts';
import { SNMP_CACHE_MS } from './timing.ts';

function linkFault(scene: Scene, link: Link, { end, port }: DownEnd): Fault {
  const { settleMs, freshPortsMs } = scene.timing;
  const recoveredMs = Math.max(
    ...link.ends.map(({ node }) => scene.status(node)?.recoveredMs ?? Number.NEGATIVE_INFINITY),
  );
  // Ports that went down with a device are polled as up only some time after it answers again.
  const isAftermath = port.noticedMs <= recoveredMs + SNMP_CACHE_MS;
  const notBeforeMs = Math.max(
    // Pings need this long to show whether the port went down with the device behind it.
    port.noticedMs + 2 * settleMs,
    isAftermath ? recoveredMs + freshPortsMs : 0,
    scene.doubtEndsMs(link.ends.map(({ node }) => node)),
  );
  return {
    key: linkKey('link-down', link),
    kind: 'link-down',
    at: end.node,
    links: [link],
    regions: [],
    sinceMs: port.sinceMs,
    notBeforeMs,
    isAftermath,
  };
}

/** A port matters by itself when a known cable leads from it to another piece of the network. */
function joinsInfrastructure(scene: Scene, link: Link): boolean {
  const nodes = link.ends.map((end) => end.node);
  if (nodes.some((node) => node.kind === 'agent' || scene.answers(node) === false)) return false;
  const [source] = link.sources;
  if (source !== 'forwarding' && source !== 'subnet') return true;
  return nodes.every((node) => node.kind === 'device' && scene.topology.facts(node.name));
}

/**
 * Some devices list old neighbours on unused ports. Were it the only way, the peer would be lost.
 */
function isLeftover(scene: Scene, link: Link, { port }: DownEnd): boolean {
  return port.neverUp === true && !link.sources.includes('declared') && !scene.hasDetour(link);
}

/** Links that are down although no ping is lost. */
function findLinkFaults(scene: Scene): Fault[] {
  const links = new Set(
    scene.troubled.filter((node) => scene.status(node)?.ports.length).flatMap((node) => node.links),
  );
  return [...links].flatMap((link) => {
    const failed = scene.downEnds(link).find(({ port }) => port.state === 'down');
    if (failed === undefined || !joinsInfrastructure(scene, link)) return [];
    return isLeftover(scene, link, failed) ? [] : [linkFault(scene, link, failed)];
  });
}

function findSnmpFaults(scene: Scene, isOpen: (key: string) => boolean): Fault[] {
  const { settleMs, recoveryMs } = scene.timing;
  return scene.troubled.flatMap((node): Fault[] => {
    const { snmp, recoveredMs = -Infinity } = scene.status(node) ?? {};
    if (snmp === undefined || snmp.status === 'ok' || scene.answers(node) !== true) return [];
    const key = nodeKey('snmp-agent-down', node);
    if (!isOpen(key) && !(snmp.failing && scene.sight.answers(node.name, snmp.agent) !== false)) {
      return [];
    }
    const notBeforeMs = Math.max(snmp.noticedMs + 2 * settleMs, recoveredMs + 2 * recoveryMs);
    const { sinceMs } = snmp;
    return [
      { key, kind: 'snmp-agent-down', at: node, links: [], regions: [], sinceMs, notBeforeMs },
    ];
  });
}

/** The part of the network around a silent agent of which nothing is known, and its borders. */
function blindSpot(scene: Scene, agent: GraphNode): { nodes: GraphNode[]; borders: Link[] } {
  const isBlind = (node: GraphNode): boolean =>
    node.kind === 'agent' ? scene.sight.isSilent(node.name) : scene.answers(node) === undefined;
  const inside = flood([agent], (next, link) => isBlind(next) && !scene.isDown(link));
  const borders = [...inside].flatMap((node) =>
    node.links.filter((link) => !inside.has(endOpposite(link, node).node)),
  );
  return { nodes: [...inside], borders };
}

function silentSinceMs(scene: Scene, agent: GraphNode): number {
  const status = scene.agents.get(agent.name);
  return status?.heard?.arrivedMs ?? (status?.deadlineMs ?? 0) - scene.timing.startupMs;
}

/** Adds the silent agents to the faults that cut them off, and `agent-silent` for the others. */
function explainSilence(scene: Scene, agents: GraphNode[], faults: Map<string, Fault>): void {
  const explainers = indexFaults(faults.values());
  const unknown = [...scene.map.graph.devices.values()].filter(
    (node) => scene.answers(node) === undefined,
  );
  function causesAt(border: Link): Fault[] {
    const lost = border.ends.find(({ node }) => scene.answers(node) === false);
    if (lost !== undefined) return explainers(lost.node);
    const [down] = scene.downEnds(border);
    return down ? [faults.get(linkKey('link-down', border)) ?? linkFault(scene, border, down)] : [];
  }
  for (const agent of agents) {
    const earliestMs = silentSinceMs(scene, agent) - scene.timing.sameFaultMs;
    const { nodes, borders } = blindSpot(scene, agent);
    const perBorder = borders.map(causesAt);
    const isCutOff = perBorder.every((found) => found.length > 0);
    const causes = new Set(perBorder.flat().filter((fault) => fault.sinceMs >= earliestMs));
    if (isCutOff && causes.size > 0) {
      for (const cause of causes) {
        faults.set(cause.key, cause);
        cause.regions.push(nodes);
      }
    } else {
      const fault = silenceFault(scene, agent, borders, unknown);
      faults.set(fault.key, fault);
    }
  }
}

function silenceFault(scene: Scene, agent: GraphNode, links: Link[], unknown: GraphNode[]): Fault {
  const sinceMs = silentSinceMs(scene, agent);
  const wasWatched = (node: GraphNode): boolean => scene.watchingSite(node) === agent.site;
  return {
    key: nodeKey('agent-silent', agent),
    kind: 'agent-silent',
    at: agent,
    root: agent,
    links,
    regions: [unknown.filter(wasWatched)],
    sinceMs,
    // Time to poll the ports that lead to it.
    notBeforeMs: sinceMs + scene.timing.silenceMs + scene.timing.settleMs,
  };
}

/** All the faults that the scene shows, by key. */
export function findFaults(scene: Scene, isOpen: (key: string) => boolean): Map<string, Fault> {
  const faults = new Map<string, Fault>();
  for (const fault of findOutages(scene)) {
    const twin = faults.get(fault.key);
    if (twin === undefined) {
      faults.set(fault.key, fault);
    } else if (twin.lostBy && fault.lostBy) {
      twin.lostBy.push(...fault.lostBy);
      twin.regions = [...twin.regions, [fault.at], ...fault.regions];
    }
  }
  for (const fault of [...findLinkFaults(scene), ...findSnmpFaults(scene, isOpen)]) {
    if (!faults.has(fault.key)) faults.set(fault.key, fault);
  }
  const silent = [...scene.map.graph.agents.values()].filter(({ name }) =>
    scene.sight.isSilent(name),
  );
  if (silent.length > 0) explainSilence(scene, silent, faults);
  return faults;
}

import type { Catalog } from '../pipeline/catalog.ts';
import { routableBits } from './addresses.ts';
import { Cabling } from './cabling.ts';
import { Directory } from './directory.ts';
import { Forwarding } from './forwarding.ts';
import { Graph, type GraphNode } from './graph.ts';
import type { Knowledge } from './knowledge.ts';
import { addNeighborLinks } from './neighbor-links.ts';
import { addSubnetLinks } from './subnet-links.ts';
import { findSubnets } from './subnets.ts';
import type { Survey } from './survey.ts';
import { addTraceLinks } from './trace-links.ts';

/** The network as it is known at one time. */
export interface NetworkMap extends Survey {
  forwarding: Forwarding;
}

function addDeclaredLinks({ graph, knowledge, directory }: Survey, cabling: Cabling): void {
  const { links } = knowledge.settings;
  for (const { from, to, absent } of links) {
    const [a, b] = [graph.devices.get(from.device), graph.devices.get(to.device)];
    if (a === undefined || b === undefined) continue;
    if (absent) cabling.forbid(a, b);
    else cabling.add(directory.end(a, from.interface), directory.end(b, to.interface), 'declared');
  }
}

/** Places agents that are declared or run on a monitored device, and returns the others. */
function placeAgents({ graph, knowledge, directory }: Survey, cabling: Cabling): GraphNode[] {
  const declared = new Map(knowledge.settings.agents.map((place) => [place.name, place.at]));
  return [...graph.agents.values()].filter((agent) => {
    const place = declared.get(agent.name);
    const device = graph.devices.get(place?.device ?? '');
    if (device !== undefined) {
      cabling.add({ node: agent }, directory.end(device, place?.interface), 'declared');
      return false;
    }
    // Hosts share addresses such as that of a container bridge, so the MAC must agree too.
    const host = knowledge.agents
      .get(agent.name)
      ?.addresses.filter(({ ip }) => routableBits(ip) !== undefined)
      .map(({ ip, mac }) => [directory.owner(agent.site, ip), directory.owner(agent.site, mac)])
      .find(([byIp, byMac]) => byIp !== undefined && byIp === byMac)?.[0];
    if (host === undefined || knowledge.devices.get(host.name) === undefined) return true;
    cabling.add({ node: agent }, { node: host }, 'host');
    return false;
  });
}

/** Builds the graph from the most trusted source to the least. The order of facts plays no part. */
export function buildNetworkMap(catalog: Catalog, knowledge: Knowledge): NetworkMap {
  const graph = new Graph();
  for (const { name, site } of catalog.devices.values()) graph.node('device', name, site);
  for (const { name, site } of catalog.agents.values()) graph.node('agent', name, site);
  const survey = { catalog, knowledge, graph, directory: new Directory(catalog, knowledge, graph) };

  const cabling = new Cabling();
  addDeclaredLinks(survey, cabling);
  const unplaced = placeAgents(survey, cabling);
  addNeighborLinks(survey, cabling);
  const forwarding = new Forwarding(survey, cabling);
  const agentMacs = unplaced.flatMap((agent) =>
    (knowledge.agents.get(agent.name)?.addresses ?? []).map(({ mac }): [GraphNode, string] => [
      agent,
      mac,
    ]),
  );
  forwarding.addLinks(cabling, agentMacs);
  cabling.install(graph);

  addSubnetLinks(survey, cabling, findSubnets(survey, [...graph.devices.values(), ...unplaced]));
  addTraceLinks(survey, cabling);
  return { ...survey, forwarding };
}

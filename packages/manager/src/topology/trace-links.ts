import { append, best, compareText, type Groups } from '../collections.ts';
import { neighbourhoodOf, routableBits, sharedPrefixLength } from './addresses.ts';
import type { Cabling } from './cabling.ts';
import { endOpposite, type GraphNode, linkId, makeLink } from './graph.ts';
import type { Route } from './knowledge.ts';
import { islandsOf } from './subnet-links.ts';
import type { Survey } from './survey.ts';

type Step = [from: GraphNode, to: GraphNode];

/** Fewer devices than this behind one router are drawn on the router itself. */
const MIN_DEVICES_ON_SEGMENT = 3;

/** The monitored device at a hop of a route, if it is one. */
export function deviceAtHop(survey: Survey, route: Route, hop: string): GraphNode | undefined {
  const { catalog, directory } = survey;
  const agentSite = catalog.agents.get(route.agent)?.site ?? '';
  const deviceSite = catalog.devices.get(route.device)?.site ?? '';
  return directory.owner(agentSite, hop) ?? directory.ownerNear(deviceSite, hop);
}

/** A gateway that does not show in traces, as many firewalls do not, is on the way all the same. */
function withFirstHop({ knowledge }: Survey, { agent, hops }: Route): string[] {
  const { addresses = [], gateways = [] } = knowledge.agents.get(agent) ?? {};
  const [first = ''] = hops;
  const isOnLink = addresses.some(
    ({ ip, prefixLength }) => sharedPrefixLength(ip, first) >= prefixLength,
  );
  const [gateway, other] = gateways.filter((ip) => routableBits(ip) !== undefined);
  return isOnLink || gateway === undefined || other !== undefined ? hops : [gateway, ...hops];
}

/** The steps of all traces that leave what the graph joins to their agent. */
function unknownSteps(survey: Survey, islands: Groups<GraphNode>): Step[] {
  const { graph, knowledge } = survey;
  const routes = [...knowledge.routes.values()].sort(
    (a, b) => compareText(a.agent, b.agent) || compareText(a.device, b.device),
  );
  return routes.flatMap((route) => {
    const agent = graph.agents.get(route.agent);
    const device = graph.devices.get(route.device);
    if (!agent || !device || islands.together(agent, device)) return [];
    const hops = withFirstHop(survey, route).map(
      (hop) => deviceAtHop(survey, route, hop) ?? graph.node('segment', hop, agent.site),
    );
    const path = [agent, ...hops, device];
    const known = path.findLastIndex((node) => islands.together(agent, node));
    return path
      .slice(known + 1)
      .map((next, index): Step => [path[known + index] as GraphNode, next])
      .filter(([previous, next]) => !islands.together(previous, next));
  });
}

/**
 * Traces do not show switches, so all of a subnet seems to hang on the router before it. The way
 * in is that subnet, or else the switch with the most links.
 */
function wayInto({ knowledge }: Survey, reached: GraphNode[]): GraphNode {
  const routes = (node: GraphNode): boolean =>
    knowledge.devices.get(node.name)?.facts.routes === true;
  const subnet = reached
    .filter((node) => node.kind === 'device' && !routes(node))
    .flatMap((node) =>
      node.links
        .filter(({ sources }) => sources[0] === 'subnet')
        .map((link) => endOpposite(link, node).node),
    )
    .find(({ kind }) => kind === 'segment');
  const isSwitch = (node: GraphNode): boolean =>
    knowledge.devices.get(node.name) !== undefined && !routes(node);
  const score = (node: GraphNode): number => (isSwitch(node) ? node.links.length : 0);
  return subnet ?? (best(reached, score) as GraphNode);
}

/** Of all the steps from one hop into one island, makes one. */
function onePerIsland(survey: Survey, islands: Groups<GraphNode>, steps: Step[]): Step[] {
  const groups = new Map<string, Step[]>();
  for (const step of steps) append(groups, `${step[0].id}\n${islands.find(step[1]).id}`, step);
  return [...groups.values()].map((group) => {
    const [from] = group[0] as Step;
    const reached = group.map(([, to]) => to);
    return [from, wayInto(survey, reached)];
  });
}

/** Neighbours behind a router that tells nothing share a network, which can fail by itself. */
function throughSegments({ catalog, graph }: Survey, steps: Step[]): Step[] {
  const groups = new Map<string | undefined, Step[]>();
  for (const step of steps) {
    const [from, to] = step;
    const isUnplaced = from.kind === 'device' && to.kind === 'device' && to.links.length === 0;
    const subnet = isUnplaced && neighbourhoodOf(catalog.devices.get(to.name)?.addresses[0]);
    append(groups, subnet ? `${subnet} at ${from.name}` : undefined, step);
  }
  return [...groups].flatMap(([name, group]): Step[] => {
    if (name === undefined || group.length < MIN_DEVICES_ON_SEGMENT) return group;
    const [from] = group[0] as Step;
    const segment = graph.node('segment', name, from.site);
    return [[from, segment], ...group.map(([, to]): Step => [segment, to])];
  });
}

/** Adds the steps of traces where nothing better joins their two ends. */
export function addTraceLinks(survey: Survey, cabling: Cabling): void {
  const islands = islandsOf(survey.graph);
  const steps = onePerIsland(survey, islands, unknownSteps(survey, islands));
  const allowed = steps.filter(([from, to]) => cabling.allows(from, to));
  const links = throughSegments(survey, allowed).map(([from, to]) =>
    makeLink({ node: from }, { node: to }, 'trace'),
  );
  // Agents at both ends of a step see it in opposite directions.
  const distinct = new Map(links.map((link) => [linkId(link), link]));
  for (const link of distinct.values()) survey.graph.add(link);
}

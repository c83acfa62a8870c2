import { compareText } from '../collections.ts';
import type { Cabling } from './cabling.ts';
import { endOpposite, type GraphNode, makeLink } from './graph.ts';
import type { Route } from './knowledge.ts';
import { islandsOf } from './subnet-links.ts';
import type { Survey } from './survey.ts';

/** The monitored device at a hop of a route, if it is one. */
export function deviceAtHop(survey: Survey, route: Route, hop: string): GraphNode | undefined {
  const { catalog, directory } = survey;
  const agentSite = catalog.agents.get(route.agent)?.site ?? '';
  const deviceSite = catalog.devices.get(route.device)?.site ?? '';
  return directory.owner(agentSite, hop) ?? directory.ownerNear(deviceSite, hop);
}

/** Adds the steps of traces where nothing better joins their two ends. */
export function addTraceLinks(survey: Survey, cabling: Cabling): void {
  const { graph, knowledge } = survey;
  const islands = islandsOf(graph);
  const join = (a: GraphNode, b: GraphNode): void => {
    if (islands.together(a, b) || !cabling.allows(a, b)) return;
    const [fewer, other] = a.links.length < b.links.length ? [a, b] : [b, a];
    if (fewer.links.some((link) => endOpposite(link, fewer).node === other)) return;
    graph.add(makeLink({ node: a }, { node: b }, 'trace'));
  };
  const routes = [...knowledge.routes.values()].sort(
    (a, b) => compareText(a.agent, b.agent) || compareText(a.device, b.device),
  );
  for (const route of routes) {
    const agent = graph.agents.get(route.agent);
    const device = graph.devices.get(route.device);
    if (!agent || !device || islands.together(agent, device)) continue;
    const hops = route.hops.map(
      (hop) => deviceAtHop(survey, route, hop) ?? graph.node('segment', hop, agent.site),
    );
    // The graph knows the way as far as the last hop that it joins to the agent.
    const known = hops.findLastIndex((hop) => islands.together(agent, hop));
    let previous = hops[known] ?? agent;
    for (const next of [...hops.slice(known + 1), device]) {
      join(previous, next);
      previous = next;
    }
  }
}

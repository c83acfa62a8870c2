import type { TopologyReply } from '@netverdict/manager';
import type { Incident } from '@netverdict/proto';
import { compareNames } from '../format/text.ts';
import { neighborsOf, spanningForest } from './layout.ts';
import { causeNodes, deviceNode, propagationHops } from './marks.ts';

export const MAX_AFFECTED = 6;
const MAX_NEIGHBORS = 5;

/** The cause, its neighbours if few, the first affected devices, and the ways from the agent. */
export function excerptFor(topology: TopologyReply, incident: Incident): TopologyReply {
  const causes = causeNodes(incident);
  const neighbors = neighborsOf(topology);
  const parents = spanningForest(topology);
  const wanted = [
    ...causes,
    ...causes
      .map((id) => neighbors.get(id) ?? [])
      .filter((ids) => ids.length <= MAX_NEIGHBORS)
      .flat(),
    ...incident.affected.toSorted(compareNames).slice(0, MAX_AFFECTED).map(deviceNode),
    ...propagationHops(incident).flatMap(({ from, to }) => [from, to]),
  ];
  const shown = new Set(wanted);
  for (const id of shown) {
    const parent = parents.get(id);
    if (parent !== undefined) shown.add(parent);
  }
  return {
    nodes: topology.nodes.filter(({ id }) => shown.has(id)),
    links: topology.links.filter(({ from, to }) => shown.has(from.node) && shown.has(to.node)),
  };
}

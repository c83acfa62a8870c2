import { append } from '../collections.ts';
import { endOpposite, flood, type GraphNode, type Link, linkId } from '../topology/graph.ts';

export type FaultKind =
  'node-down' | 'link-down' | 'segment-down' | 'path-fault' | 'snmp-agent-down' | 'agent-silent';

/** Connected nodes that are out of reach through no fault of their own. Faults may share one. */
export type Region = GraphNode[];

/** One explanation that fits the scene, before it is confirmed or put into words. */
export interface Fault {
  key: string;
  kind: FaultKind;
  /** Where it is: the root, or else the device that reports it. */
  at: GraphNode;
  /** The first node that is out of reach. Absent when the fault cuts nothing off. */
  root?: GraphNode;
  /** The links into the root from the side that answers; for `link-down`, that link. */
  links: Link[];
  regions: Region[];
  /** The agents that lost the root while others still reach it. */
  lostBy?: string[];
  /** Nodes that might as well be the root, since the graph does not show the way in. */
  rivals?: GraphNode[];
  /** Some devices are counted behind it without a known link. */
  inferred?: boolean;
  sinceMs: number;
  /** It is not reported or revised before this time. */
  notBeforeMs: number;
  /** A poll that would show a dead port in place of this fault. */
  portCheck?: { device: GraphNode; askMs: number; answeredMs: number };
  /** The one way in, if it was down lately. A short loss is then one more bounce of it. */
  bouncing?: Link;
  /** It is probably the tail of a fault that has just ended. */
  isAftermath?: boolean;
}

export function nodeKey(kind: FaultKind, node: GraphNode): string {
  return `${kind}:${node.id}`;
}

export function linkKey(kind: FaultKind, link: Link): string {
  return `${kind}:${linkId(link)}`;
}

/** Everything that a fault puts out of reach, its root first. */
export function membersOf(fault: Fault): GraphNode[] {
  return [...new Set([...(fault.root ? [fault.root] : []), ...fault.regions.flat()])];
}

/** Splits the nodes behind roots into regions, walking each only once. */
export class RegionFinder {
  readonly #isInside: (node: GraphNode) => boolean;
  readonly #regions = new Map<GraphNode, Region>();

  constructor(isInside: (node: GraphNode) => boolean) {
    this.#isInside = isInside;
  }

  has(node: GraphNode): boolean {
    return this.#regions.has(node);
  }

  around(node: GraphNode): Region {
    const known = this.#regions.get(node);
    if (known !== undefined) return known;
    const region = [...flood([node], this.#isInside)];
    for (const member of region) this.#regions.set(member, region);
    return region;
  }

  behind(root: GraphNode): Region[] {
    const neighbors = root.links.map((link) => endOpposite(link, root).node);
    return [...new Set(neighbors.filter(this.#isInside).map((node) => this.around(node)))];
  }
}

/** Finds the faults that put a node out of reach. */
export function indexFaults(faults: Iterable<Fault>): (node: GraphNode) => Fault[] {
  const byRoot = new Map<GraphNode, Fault[]>();
  const byRegion = new Map<Region, Fault[]>();
  for (const fault of faults) {
    if (fault.root) append(byRoot, fault.root, fault);
    for (const region of fault.regions) append(byRegion, region, fault);
  }
  const regionsOf = new Map<GraphNode, Region[]>();
  for (const region of byRegion.keys()) {
    for (const node of region) append(regionsOf, node, region);
  }
  return (node) => [
    ...(byRoot.get(node) ?? []),
    ...(regionsOf.get(node) ?? []).flatMap((region) => byRegion.get(region) ?? []),
  ];
}

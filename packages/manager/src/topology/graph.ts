import { compareText } from '../collections.ts';

/** How a link is known, most trusted first. */
export const LINK_SOURCES = [
  'declared',
  'host',
  'lldp',
  'cdp',
  'forwarding',
  'subnet',
  'trace',
] as const;
export type LinkSource = (typeof LINK_SOURCES)[number];

/** A `segment` is something shared that is not monitored: a subnet, a switch or a router. */
export type NodeKind = 'device' | 'agent' | 'segment';

export interface GraphNode {
  id: string;
  kind: NodeKind;
  name: string;
  site: string;
  links: Link[];
}

export interface LinkEnd {
  node: GraphNode;
  interface?: string;
  /** The aggregate that the port is a member of. */
  aggregate?: string;
}

export interface Link {
  /** In order of node id. */
  ends: [LinkEnd, LinkEnd];
  sources: LinkSource[];
  /** No device reports it at present. */
  remembered: boolean;
}

export function nodeId(kind: NodeKind, name: string): string {
  return `${kind}:${name}`;
}

export function endAt(link: Link, node: GraphNode): LinkEnd {
  return link.ends[0].node === node ? link.ends[0] : link.ends[1];
}

export function endOpposite(link: Link, node: GraphNode): LinkEnd {
  return link.ends[0].node === node ? link.ends[1] : link.ends[0];
}

export function portKey(end: LinkEnd): string {
  return `${end.node.id}\n${end.interface ?? ''}`;
}

/** The same for a link whichever end it is seen from. */
export function linkId(link: Link): string {
  return JSON.stringify(link.ends.map((end) => [end.node.id, end.interface ?? '']));
}

export function makeLink(a: LinkEnd, b: LinkEnd, source: LinkSource, remembered = false): Link {
  const ends: Link['ends'] = compareText(a.node.id, b.node.id) <= 0 ? [a, b] : [b, a];
  return { ends, sources: [source], remembered };
}

/** The start nodes and all that can be reached from them, nearest first. */
export function flood(
  starts: Iterable<GraphNode>,
  passes: (next: GraphNode, link: Link) => boolean,
): Set<GraphNode> {
  const reached = new Set(starts);
  for (const node of reached) {
    for (const link of node.links) {
      const next = endOpposite(link, node).node;
      if (!reached.has(next) && passes(next, link)) reached.add(next);
    }
  }
  return reached;
}

/** An undirected graph that may have parallel links. */
export class Graph {
  readonly devices = new Map<string, GraphNode>();
  readonly agents = new Map<string, GraphNode>();
  readonly nodes = new Map<string, GraphNode>();
  readonly links: Link[] = [];

  /** The node of this kind and name, which is added if it is new. Segment names are per site. */
  node(kind: NodeKind, name: string, site: string): GraphNode {
    const id = nodeId(kind, kind === 'segment' ? `${site}/${name}` : name);
    let node = this.nodes.get(id);
    if (node === undefined) {
      node = { id, kind, name, site, links: [] };
      this.nodes.set(id, node);
      if (kind === 'device') this.devices.set(name, node);
      if (kind === 'agent') this.agents.set(name, node);
    }
    return node;
  }

  add(link: Link): void {
    this.links.push(link);
    for (const end of link.ends) end.node.links.push(link);
  }
}

import { append, compareText, Groups } from '../collections.ts';
import {
  type Graph,
  type GraphNode,
  type Link,
  type LinkEnd,
  type LinkSource,
  makeLink,
  portKey,
} from './graph.ts';

function pairKey(a: GraphNode, b: GraphNode): string {
  return a.id < b.id ? `${a.id}\n${b.id}` : `${b.id}\n${a.id}`;
}

/** Whether two sightings between the same nodes can be of one cable. */
function sameCable(a: Link, b: Link): boolean {
  const sides = a.ends.map((end, side) => [end.interface, b.ends[side]?.interface]);
  const agree = sides.map(([one, other]) => one !== undefined && one === other);
  return agree.includes(true) || sides.every((names) => names.includes(undefined));
}

function namedEnds(link: Link): LinkEnd[] {
  return link.ends.filter((end) => end.interface !== undefined);
}

function merge(known: Link, sighting: Link): void {
  if (known.ends[0].interface === undefined) known.ends[0] = sighting.ends[0];
  if (known.ends[1].interface === undefined) known.ends[1] = sighting.ends[1];
  known.sources = [...new Set([...known.sources, ...sighting.sources])];
  known.remembered &&= sighting.remembered;
}

/** Collects sightings of cables, most trusted first, and makes one link of each cable. */
export class Cabling {
  readonly #byPair = new Map<string, Link[]>();
  readonly #byPort = new Map<string, Link[]>();
  readonly #cabled = new Set<GraphNode>();
  readonly #forbidden = new Set<string>();

  /** No source may link these two nodes. */
  forbid(a: GraphNode, b: GraphNode): void {
    this.#forbidden.add(pairKey(a, b));
  }

  allows(a: GraphNode, b: GraphNode): boolean {
    return a !== b && !this.#forbidden.has(pairKey(a, b));
  }

  between(a: GraphNode, b: GraphNode): Link[] {
    return this.#byPair.get(pairKey(a, b)) ?? [];
  }

  /** The links on a port, or on the members of an aggregate. */
  at(end: LinkEnd): Link[] {
    return this.#byPort.get(portKey(end)) ?? [];
  }

  /** Whether any cable ends at this node. */
  touches(node: GraphNode): boolean {
    return this.#cabled.has(node);
  }

  /** Whether a port's cable is known from more than forwarding tables. */
  isAnnounced(end: LinkEnd): boolean {
    return this.at(end).some((link) => link.sources[0] !== 'forwarding');
  }

  add(a: LinkEnd, b: LinkEnd, source: LinkSource, remembered = false): void {
    if (!this.allows(a.node, b.node)) return;
    const sighting = makeLink(a, b, source, remembered);
    const candidates = source === 'declared' ? [] : this.between(a.node, b.node);
    const known = candidates.find((link) => sameCable(link, sighting));
    if (known !== undefined) merge(known, sighting);
    else if (this.#isOverruled(sighting)) return;
    else append(this.#byPair, pairKey(a.node, b.node), sighting);
    const link = known ?? sighting;
    this.#cabled.add(a.node).add(b.node);
    for (const end of namedEnds(link)) {
      this.#index(end, link);
      if (end.aggregate !== undefined) this.#index({ ...end, interface: end.aggregate }, link);
    }
  }

  /** Moves the links into the graph. Ports that see several others share an unmanaged switch. */
  install(graph: Graph): void {
    const links = [...this.#byPair.values()].flat();
    const ports = new Groups<string>();
    for (const link of links) {
      const [a, b] = namedEnds(link);
      if (a && b) ports.join(portKey(a), portKey(b));
    }
    const media = new Map<string, Link[]>();
    for (const link of links) {
      const [named] = namedEnds(link);
      if (named === undefined) graph.add(link);
      else append(media, ports.find(portKey(named)), link);
    }
    for (const medium of media.values()) {
      if (medium.length === 1) graph.add(medium[0] as Link);
      else this.#installShared(graph, medium);
    }
  }

  #index(end: LinkEnd, link: Link): void {
    if (!this.at(end).includes(link)) append(this.#byPort, portKey(end), link);
  }

  /** A declared link owns its ports, and a remembered cable yields to a present one. */
  #isOverruled(sighting: Link): boolean {
    if (sighting.sources.includes('declared')) return false;
    const rivals = namedEnds(sighting).map((end) => this.at(end));
    if (rivals.flat().some((link) => link.sources.includes('declared'))) return true;
    if (!sighting.remembered || sighting.sources.includes('forwarding')) return false;
    // With rivals at both ends the ports are on one shared medium, and nothing was moved.
    return rivals.filter((links) => links.some((link) => !link.remembered)).length === 1;
  }

  #installShared(graph: Graph, medium: Link[]): void {
    const members = new Map<string, { end: LinkEnd; links: Link[] }>();
    for (const link of medium) {
      for (const end of link.ends) {
        const member = members.get(portKey(end)) ?? { end, links: [] };
        member.links.push(link);
        members.set(portKey(end), member);
      }
    }
    const [hub] = [...members.values()].sort(
      (a, b) => b.links.length - a.links.length || compareText(portKey(a.end), portKey(b.end)),
    );
    if (hub === undefined) return;
    const { node, interface: port } = hub.end;
    const segment = graph.node('segment', `switch at ${node.name} ${port}`, node.site);
    for (const { end, links } of members.values()) {
      graph.add({
        ...makeLink(end, { node: segment }, 'forwarding'),
        sources: [...new Set(links.flatMap((link) => link.sources))],
        remembered: links.every((link) => link.remembered),
      });
    }
  }
}

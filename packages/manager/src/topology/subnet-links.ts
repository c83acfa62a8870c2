import { append, best, Groups } from '../collections.ts';
import { routableBits } from './addresses.ts';
import type { Cabling } from './cabling.ts';
import { endOpposite, type Graph, type GraphNode, type LinkEnd, makeLink } from './graph.ts';
import type { Subnet, SubnetMember } from './subnets.ts';
import type { Survey } from './survey.ts';

/** IANAifType: propVirtual, tunnel, l2vlan, l3ipvlan, bridge. */
const VIRTUAL_PORT_TYPES = new Set([53, 131, 135, 136, 209]);

/** The parts of the graph that its links hold together. */
export function islandsOf(graph: Graph): Groups<GraphNode> {
  const islands = new Groups<GraphNode>();
  for (const { ends } of graph.links) islands.join(ends[0].node, ends[1].node);
  return islands;
}

/**
 * Adds subnets where cables leave a gap. A subnet is no adjacency between devices that cables join
 * already (a management VLAN is not), so each island of cabled devices meets it at one member only:
 * the one that an agent's packets reach first, or else a router or the switch in front of it.
 */
class SubnetLinker {
  readonly #survey: Survey;
  readonly #cabling: Cabling;
  readonly #islands: Groups<GraphNode>;
  readonly #waiting = new Map<GraphNode, Subnet[]>();
  readonly #done = new Set<Subnet>();

  constructor(survey: Survey, cabling: Cabling, subnets: Subnet[]) {
    this.#survey = survey;
    this.#cabling = cabling;
    this.#islands = islandsOf(survey.graph);
    for (const subnet of subnets) {
      for (const { end } of subnet.members) append(this.#waiting, end.node, subnet);
    }
  }

  /** Walks outwards from the agents, linking each subnet when it is first met. */
  walk(): void {
    const reached = new Set(this.#survey.graph.agents.values());
    for (const node of reached) {
      for (const subnet of this.#waiting.get(node) ?? []) this.link(subnet, node);
      for (const link of node.links) reached.add(endOpposite(link, node).node);
    }
  }

  link(subnet: Subnet, first?: GraphNode): void {
    if (this.#done.has(subnet)) return;
    this.#done.add(subnet);
    const { graph } = this.#survey;
    const ends = this.#isOwnCable(subnet)
      ? subnet.members.map((member) => member.end)
      : this.#onePerIsland(subnet, first);
    const [a, b] = ends;
    if (a === undefined || b === undefined) return;
    const bothRoute = subnet.members.every((member) => member.routes);
    if (subnet.members.length === 2 && (subnet.pointToPoint || bothRoute)) {
      if (this.#cabling.allows(a.node, b.node)) graph.add(makeLink(a, b, 'subnet'));
      return;
    }
    const segment = graph.node('segment', subnet.name, subnet.site);
    for (const end of ends) graph.add(makeLink(end, { node: segment }, 'subnet'));
  }

  /**
   * A point-to-point subnet on two free physical ports is a cable that does not announce itself.
   */
  #isOwnCable({ pointToPoint, members }: Subnet): boolean {
    const isFreePort = (end: LinkEnd): boolean => {
      const port = this.#survey.directory.port(end.node, end.interface);
      if (port === undefined || VIRTUAL_PORT_TYPES.has(port.type ?? 0)) return false;
      return !/\.\d+$/.test(port.name) && this.#cabling.at(end).length === 0;
    };
    return pointToPoint && members.length === 2 && members.every(({ end }) => isFreePort(end));
  }

  #onePerIsland(subnet: Subnet, first: GraphNode | undefined): LinkEnd[] {
    const byIsland = new Map<GraphNode, SubnetMember[]>();
    for (const member of subnet.members) {
      append(byIsland, this.#islands.find(member.end.node), member);
    }
    const score = ({ end, routes }: SubnetMember): number =>
      Number(end.node === first) * 2 + Number(routes);
    return [...byIsland.values()].map((members) => {
      const { end } = best(members, score) as SubnetMember;
      if (first === undefined || end.node === first) return end;
      const bridge = this.#switchBefore(end);
      if (bridge === undefined) return end;
      const member = members.find((each) => each.end.node === bridge);
      // Without a known port, only the switch's own address shows that it is on this side.
      return member?.end ?? (end.interface === undefined ? end : { node: bridge });
    });
  }

  /** What comes from the subnet to a port passes the switch at the other end of its cable. */
  #switchBefore(end: LinkEnd): GraphNode | undefined {
    const isPolled = this.#survey.knowledge.devices.get(end.node.name) !== undefined;
    const [cable, other] = isPolled ? this.#cabling.at(end) : end.node.links;
    if (cable === undefined || other !== undefined) return undefined;
    const far = endOpposite(cable, end.node);
    const addresses = this.#survey.knowledge.devices.get(far.node.name)?.facts.addresses;
    if (addresses === undefined || far.node.kind !== 'device') return undefined;
    const isRouted = addresses.some(
      ({ ip, interface: port }) => port === far.interface && routableBits(ip) !== undefined,
    );
    return far.interface === undefined || isRouted ? undefined : far.node;
  }
}

export function addSubnetLinks(survey: Survey, cabling: Cabling, subnets: Subnet[]): void {
  const linker = new SubnetLinker(survey, cabling, subnets);
  linker.walk();
  for (const subnet of subnets) linker.link(subnet);
}

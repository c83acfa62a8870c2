import { append } from '../collections.ts';
import { canonicalAddress, routableBits, subnetName } from './addresses.ts';
import type { GraphNode, LinkEnd } from './graph.ts';
import type { Survey } from './survey.ts';

export interface SubnetMember {
  end: LinkEnd;
  /** It forwards packets, or an agent uses it as its gateway. */
  routes: boolean;
}

export interface Subnet {
  name: string;
  site: string;
  /** It has room for just two hosts. */
  pointToPoint: boolean;
  members: SubnetMember[];
}

interface Address {
  node: GraphNode;
  ip: string;
  bits: string;
  prefixLength?: number;
  interface?: string;
}

type Claim = Omit<Address, 'node' | 'bits'>;

function claimsOf({ catalog, knowledge, directory }: Survey, node: GraphNode): Claim[] {
  if (node.kind === 'agent') return knowledge.agents.get(node.name)?.addresses ?? [];
  const reported = knowledge.devices.get(node.name)?.facts.addresses ?? [];
  const configured = catalog.devices.get(node.name)?.addresses.map((ip) => ({ ip })) ?? [];
  // An address that several devices have, such as that of a container bridge, places none of them.
  return [...reported, ...configured].filter(({ ip }) => directory.owner(node.site, ip) === node);
}

function addressesOf(survey: Survey, node: GraphNode): Address[] {
  const addresses = new Map<string, Address>();
  for (const claim of claimsOf(survey, node)) {
    const bits = routableBits(claim.ip);
    if (bits !== undefined && !addresses.has(bits)) addresses.set(bits, { ...claim, node, bits });
  }
  return [...addresses.values()];
}

function prefixOf({ bits, prefixLength = 0 }: Address): string | undefined {
  if (prefixLength <= 0 || prefixLength >= bits.length) return undefined;
  return `${bits.length}/${bits.slice(0, prefixLength)}`;
}

/** Sorts addresses into the subnets that devices and agents say they are on. */
class SubnetTable {
  readonly subnets = new Map<string, Subnet>();
  readonly #survey: Survey;
  readonly #lengths: number[];
  readonly #pointToPoint = new Map<string, Subnet[]>();

  constructor(survey: Survey, addresses: Address[]) {
    this.#survey = survey;
    const lengths = new Set(addresses.map((address) => address.prefixLength ?? 0));
    this.#lengths = [...lengths].sort((a, b) => b - a);
    for (const address of addresses) this.#define(address);
  }

  /** Whether the address lies in a known subnet. */
  place(address: Address): boolean {
    const isHostRoute = address.prefixLength === address.bits.length;
    const own = prefixOf(address);
    const prefixes = own
      ? [own]
      : this.#lengths.map((prefixLength) => prefixOf({ ...address, prefixLength }));
    const subnet = prefixes
      .map((prefix) => this.subnets.get(`${address.node.site}\n${prefix}`))
      .find((found) => found !== undefined);
    if (subnet === undefined || isHostRoute) return false;
    this.join(subnet, address.node, address.interface, address.ip);
    return true;
  }

  join(subnet: Subnet, node: GraphNode, port: string | undefined, ip?: string): void {
    const { directory } = this.#survey;
    const routes = ip !== undefined && node.kind === 'device' && directory.isGateway(node.site, ip);
    subnet.members.push({ end: directory.end(node, port), routes });
  }

  /**
   * A link between two sites is a small subnet of which each has one address, and no other site.
   */
  joinSites(addresses: Address[]): void {
    const hosts = new Map<string, Set<string>>();
    for (const address of addresses) {
      const prefix = prefixOf(address) ?? '';
      if (!this.#pointToPoint.has(prefix)) continue;
      hosts.set(prefix, (hosts.get(prefix) ?? new Set<string>()).add(address.bits));
    }
    for (const [prefix, [first, second, third]] of this.#pointToPoint) {
      if (!first || !second || third || hosts.get(prefix)?.size !== 2) continue;
      if (first.members.length + second.members.length !== 2) continue;
      first.members.push(...second.members.splice(0));
    }
  }

  #define(address: Address): void {
    const { node, ip, bits, prefixLength = 0 } = address;
    const prefix = prefixOf(address);
    if (prefix === undefined || this.subnets.has(`${node.site}\n${prefix}`)) return;
    const pointToPoint = bits.length - prefixLength <= 2;
    const name = subnetName(ip, prefixLength);
    const subnet = { name, site: node.site, pointToPoint, members: [] };
    this.subnets.set(`${node.site}\n${prefix}`, subnet);
    if (pointToPoint) append(this.#pointToPoint, prefix, subnet);
  }
}

/** Where no prefix length is known, a router's neighbour table still shows who is on its port. */
function subnetsFromArp(survey: Survey, table: SubnetTable, unplaced: Address[]): Subnet[] {
  const waiting = new Map(
    unplaced.map((address) => [`${address.node.site}\n${canonicalAddress(address.ip)}`, address]),
  );
  const subnets = new Map<string, Subnet>();
  for (const router of survey.graph.devices.values()) {
    const known = survey.knowledge.devices.get(router.name);
    if (known?.facts.routes !== true) continue;
    for (const row of [...known.facts.arp, ...known.arp.map((entry) => entry.row)]) {
      const key = `${router.site}\n${canonicalAddress(row.ip)}`;
      const address = waiting.get(key);
      if (address === undefined || address.node === router || !row.interface) continue;
      waiting.delete(key);
      const name = `network at ${router.name} ${row.interface}`;
      const gateway = { end: survey.directory.end(router, row.interface), routes: true };
      const subnet = subnets.get(name) ?? {
        name,
        site: router.site,
        pointToPoint: false,
        members: [gateway],
      };
      subnets.set(name, subnet);
      table.join(subnet, address.node, address.interface);
    }
  }
  return [...subnets.values()];
}

/** The subnets that two or more of these nodes share. */
export function findSubnets(survey: Survey, nodes: GraphNode[]): Subnet[] {
  const addresses = nodes.flatMap((node) => addressesOf(survey, node));
  const table = new SubnetTable(survey, addresses);
  const unplaced = addresses.filter((address) => !table.place(address));
  table.joinSites(addresses);
  const subnets = [...table.subnets.values(), ...subnetsFromArp(survey, table, unplaced)];
  for (const subnet of subnets) {
    const byNode = new Map(subnet.members.toReversed().map((member) => [member.end.node, member]));
    subnet.members = [...byNode.values()].reverse();
  }
  return subnets.filter((subnet) => subnet.members.length > 1);
}

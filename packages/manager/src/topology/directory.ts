import type { Neighbor, Port } from '@netverdict/proto';
import { append } from '../collections.ts';
import type { Catalog } from '../pipeline/catalog.ts';
import { canonicalAddress } from './addresses.ts';
import type { Graph, GraphNode, LinkEnd } from './graph.ts';
import { type Knowledge, rowsOf } from './knowledge.ts';

const NO_MAC = '00:00:00:00:00:00';

function shortName(name: string): string {
  return /^[\d.]+$/.test(name) ? name : name.toLowerCase().replace(/\..*/, '');
}

function only<Item>(items: Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** Who claims a name or an address. What several devices claim identifies nobody. */
class Claims {
  readonly #claimants = new Map<string, GraphNode[]>();

  add(key: string | undefined, node: GraphNode): void {
    if (!key || key === NO_MAC || this.#claimants.get(key)?.at(-1) === node) return;
    append(this.#claimants, key, node);
  }

  inSite(site: string, key: string): GraphNode | undefined {
    return only(this.#claimants.get(key)?.filter((node) => node.site === site) ?? []);
  }

  /** The claimant in this site, or else the only one anywhere. */
  near(site: string, key: string): GraphNode | undefined {
    return this.inSite(site, key) ?? only(this.#claimants.get(key) ?? []);
  }
}

/** Finds the monitored device behind a name or an address. Sites may reuse addresses. */
export class Directory {
  readonly #knowledge: Knowledge;
  readonly #configured = new Claims();
  readonly #reported = new Claims();
  readonly #resolved = new Claims();
  readonly #sysNames = new Claims();
  readonly #shortNames = new Claims();
  readonly #macByIp = new Map<string, string>();
  readonly #ipByMac = new Map<string, string>();
  readonly #gateways = new Set<string>();
  readonly #ports = new Map<GraphNode, Map<string, Port>>();

  constructor(catalog: Catalog, knowledge: Knowledge, graph: Graph) {
    this.#knowledge = knowledge;
    for (const node of graph.devices.values()) this.#addReported(node);
    for (const node of graph.agents.values()) this.#addAgent(node);
    for (const node of graph.devices.values()) this.#addArp(node);
    for (const node of graph.agents.values()) this.#addResolutions(node);
    for (const node of graph.devices.values()) {
      this.#shortNames.add(shortName(node.name), node);
      for (const address of catalog.devices.get(node.name)?.addresses ?? []) {
        this.#configured.add(canonicalAddress(address), node);
        this.#resolved.add(this.macOf(node.site, address), node);
      }
    }
  }

  /** The device of this site with this IP or MAC address. */
  owner(site: string, address: string): GraphNode | undefined {
    const key = canonicalAddress(address);
    return (
      this.#configured.inSite(site, key) ??
      this.#reported.inSite(site, key) ??
      this.#resolved.inSite(site, key)
    );
  }

  /** As `owner`, but an address that only one device has anywhere is found from any site. */
  ownerNear(site: string, address: string): GraphNode | undefined {
    const key = canonicalAddress(address);
    return (
      this.owner(site, key) ?? this.#configured.near(site, key) ?? this.#reported.near(site, key)
    );
  }

  /** The device that an LLDP or CDP row speaks of, by its most telling field. */
  neighbor(site: string, row: Neighbor): GraphNode | undefined {
    const { chassisId = '', sysName = '' } = row;
    const byAddress = (find: (address: string) => GraphNode | undefined): GraphNode | undefined =>
      row.addresses.map(find).find((node) => node !== undefined);
    const certain =
      this.ownerNear(site, chassisId) ?? byAddress((address) => this.owner(site, address));
    if (certain !== undefined) return certain;
    // CDP may add a serial number in brackets.
    const name = sysName.replace(/\(.*\)$/, '').toLowerCase();
    const likely =
      this.#sysNames.near(site, name) ??
      this.#shortNames.near(site, shortName(name)) ??
      byAddress((address) => this.ownerNear(site, address));
    return likely && !this.#contradicts(likely, row) ? likely : undefined;
  }

  macOf(site: string, ip: string): string | undefined {
    return this.#macByIp.get(`${site}\n${canonicalAddress(ip)}`);
  }

  ipOf(site: string, mac: string): string | undefined {
    return this.#ipByMac.get(`${site}\n${canonicalAddress(mac)}`);
  }

  isGateway(site: string, address: string): boolean {
    if (this.#gateways.has(`${site}\n${canonicalAddress(address)}`)) return true;
    if (this.#gateways.has(`${site}\n${this.ipOf(site, address)}`)) return true;
    const owner = this.owner(site, address);
    return owner !== undefined && this.#knowledge.devices.get(owner.name)?.facts.routes === true;
  }

  port(node: GraphNode, name: string | undefined): Port | undefined {
    return name === undefined ? undefined : this.#ports.get(node)?.get(name);
  }

  end(node: GraphNode, name: string | undefined): LinkEnd {
    return { node, interface: name, aggregate: this.port(node, name)?.parent };
  }

  /** Factory names repeat, so a name does not count against a different chassis id. */
  #contradicts(node: GraphNode, row: Neighbor): boolean {
    const own = this.#knowledge.devices.get(node.name)?.facts.chassisId;
    if (row.protocol !== 'lldp' || !own || !row.chassisId) return false;
    return canonicalAddress(own) !== canonicalAddress(row.chassisId);
  }

  #addReported(node: GraphNode): void {
    const facts = this.#knowledge.devices.get(node.name)?.facts;
    if (facts === undefined) return;
    this.#ports.set(node, new Map(facts.ports.map((port) => [port.name, port])));
    this.#sysNames.add(facts.sysName?.toLowerCase(), node);
    this.#reported.add(facts.chassisId && canonicalAddress(facts.chassisId), node);
    for (const port of facts.ports) this.#reported.add(port.mac, node);
    for (const address of facts.addresses) {
      this.#reported.add(canonicalAddress(address.ip), node);
      this.#pair(node.site, address.ip, this.port(node, address.interface)?.mac);
    }
  }

  #addAgent(node: GraphNode): void {
    const agent = this.#knowledge.agents.get(node.name);
    for (const { ip, mac } of agent?.addresses ?? []) this.#pair(node.site, ip, mac);
    for (const ip of agent?.gateways ?? []) {
      this.#gateways.add(`${node.site}\n${canonicalAddress(ip)}`);
    }
  }

  #addArp(node: GraphNode): void {
    const known = this.#knowledge.devices.get(node.name);
    if (known === undefined) return;
    for (const [row] of rowsOf(known.facts.arp, known.arp)) this.#pair(node.site, row.ip, row.mac);
  }

  #addResolutions(node: GraphNode): void {
    const agent = this.#knowledge.agents.get(node.name);
    for (const { ip, mac } of agent?.resolutions ?? []) this.#pair(node.site, ip, mac);
  }

  /** The first pairing stands, but an IPv4 address is preferred as the one that people know. */
  #pair(site: string, address: string, mac: string | undefined): void {
    if (!mac || mac === NO_MAC) return;
    const ip = canonicalAddress(address);
    if (!this.#macByIp.has(`${site}\n${ip}`)) this.#macByIp.set(`${site}\n${ip}`, mac);
    const known = this.#ipByMac.get(`${site}\n${mac}`);
    if (known === undefined || (known.includes(':') && !ip.includes(':'))) {
      this.#ipByMac.set(`${site}\n${mac}`, ip);
    }
  }
}

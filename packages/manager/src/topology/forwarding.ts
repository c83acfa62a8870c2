import { append, best } from '../collections.ts';
import type { Cabling } from './cabling.ts';
import { endOpposite, type GraphNode, type LinkEnd } from './graph.ts';
import { rowsOf } from './knowledge.ts';
import type { HostLocation } from './network-view.ts';
import type { Survey } from './survey.ts';

interface BridgePort {
  end: LinkEnd;
  macCount: number;
  /** A known cable leads from here to another switch or router. */
  isTrunk: boolean;
}

interface Sighting {
  port: BridgePort;
  remembered: boolean;
}

/** The switches' forwarding tables, read together to tell where each MAC address is plugged in. */
export class Forwarding {
  readonly #survey: Survey;
  /** By site and MAC address. */
  readonly #sightings = new Map<string, Sighting[]>();
  readonly #tables = new Map<GraphNode, Map<string, BridgePort>>();
  readonly #facing = new Map<string, BridgePort | undefined>();

  constructor(survey: Survey, cabling: Cabling) {
    this.#survey = survey;
    for (const node of survey.graph.devices.values()) this.#read(node, cabling);
  }

  locate(site: string, mac: string): HostLocation | undefined {
    const nearest = this.#nearest(site, mac);
    if (nearest === undefined) return undefined;
    const { end, isTrunk } = nearest.port;
    const owner = this.#survey.directory.owner(site, mac);
    const cabledToOwner = owner?.links.some((link) => endOpposite(link, owner).node === end.node);
    return {
      device: end.node.name,
      interface: end.interface,
      onAccessPort: !isTrunk || cabledToOwner === true,
    };
  }

  /** Links each monitored device, and each agent in `agentMacs`, to the port that it is on. */
  addLinks(cabling: Cabling, agentMacs: [GraphNode, string][]): void {
    const { directory, knowledge } = this.#survey;
    const owned = [...this.#sightings.keys()].sort().flatMap((key): [GraphNode, string][] => {
      const [site = '', mac = ''] = key.split('\n');
      const owner = directory.owner(site, mac);
      return owner ? [[owner, mac]] : [];
    });
    const announced = new Set(owned.map(([node]) => node).filter((node) => cabling.touches(node)));
    for (const [node, mac] of [...owned, ...agentMacs]) {
      const nearest = this.#nearest(node.site, mac, node);
      if (nearest === undefined || nearest.port.isTrunk) continue;
      const bridge = nearest.port.end;
      if (cabling.between(node, bridge.node).length > 0) continue;
      const ports = knowledge.devices
        .get(node.name)
        ?.facts.ports.filter((port) => port.mac === mac);
      const ownPort = ports?.length === 1 && node.kind === 'device' ? ports[0]?.name : undefined;
      const far = this.#portFacing(node, bridge.node)?.end ?? directory.end(node, ownPort);
      const cabledElsewhere = far.interface ? cabling.isAnnounced(far) : announced.has(node);
      if (!cabledElsewhere) cabling.add(bridge, far, 'forwarding', nearest.remembered);
    }
  }

  #read(node: GraphNode, cabling: Cabling): void {
    const { knowledge, directory } = this.#survey;
    const known = knowledge.devices.get(node.name);
    if (known === undefined) return;
    const ports = new Map<string, BridgePort>();
    const table = new Map<string, BridgePort>();
    for (const [row, remembered] of rowsOf(known.facts.forwarding, known.forwarding)) {
      if (row.interface === undefined || table.has(row.mac)) continue;
      if (directory.owner(node.site, row.mac) === node) continue;
      let port = ports.get(row.interface);
      if (port === undefined) {
        const end = directory.end(node, row.interface);
        port = { end, macCount: 0, isTrunk: cabling.isAnnounced(end) };
        ports.set(row.interface, port);
      }
      port.macCount++;
      table.set(row.mac, port);
      append(this.#sightings, `${node.site}\n${row.mac}`, { port, remembered });
    }
    if (table.size > 0) this.#tables.set(node, table);
  }

  /** The sighting with no other switch between it and the address. */
  #nearest(site: string, mac: string, owner?: GraphNode): Sighting | undefined {
    const all = this.#sightings.get(`${site}\n${mac}`) ?? [];
    const overrules = (other: Sighting, { port }: Sighting): boolean =>
      this.#liesBetween(other.port, port) ||
      (!other.remembered && this.#pointsAway(other.port, port));
    const isBeyondAnother = (sighting: Sighting): boolean =>
      all.some((other) => overrules(other, sighting)) || this.#isPast(sighting.port, owner);
    const direct = all.filter((sighting) => !sighting.port.isTrunk && !isBeyondAnother(sighting));
    return best(
      direct.length > 0 || owner !== undefined ? direct : all,
      ({ port, remembered }) => (remembered ? 0 : 1) + 1 / (1 + port.macCount),
    );
  }

  /** Whether the switch of `middle` is behind `port`, and sees the address further away. */
  #liesBetween(middle: BridgePort, port: BridgePort): boolean {
    const [bridge, other] = [port.end.node, middle.end.node];
    if (bridge === other || this.#portFacing(bridge, other) !== port) return false;
    return this.#portFacing(other, bridge) !== middle;
  }

  /**
   * Whether the switch of `other` sees the address in another direction than the switch of `port`.
   * On a quiet network this is all that is known: a switch hears nothing of those above it.
   */
  #pointsAway(other: BridgePort, port: BridgePort): boolean {
    const [bridge, witness] = [port.end.node, other.end.node];
    if (bridge === witness || this.#portFacing(bridge, witness) !== undefined) return false;
    const towardsBridge = this.#portFacing(witness, bridge);
    return towardsBridge !== undefined && towardsBridge !== other;
  }

  /** Whether `port` reaches the switch `owner` only through a third one. */
  #isPast(port: BridgePort, owner: GraphNode | undefined): boolean {
    if (owner === undefined || !this.#tables.has(owner)) return false;
    return [...this.#tables.keys()].some((third) => {
      const middle = third === owner ? undefined : this.#portFacing(third, owner);
      return middle !== undefined && this.#liesBetween(middle, port);
    });
  }

  /** The port of one switch that leads to another. */
  #portFacing(from: GraphNode, to: GraphNode): BridgePort | undefined {
    const key = `${from.id}\n${to.id}`;
    if (!this.#facing.has(key)) this.#facing.set(key, this.#findPortFacing(from, to));
    return this.#facing.get(key);
  }

  #findPortFacing(from: GraphNode, to: GraphNode): BridgePort | undefined {
    const [own, theirs] = [this.#tables.get(from), this.#tables.get(to)];
    if (own === undefined || theirs === undefined || from.site !== to.site) return undefined;
    for (const { mac = '' } of this.#survey.knowledge.devices.get(to.name)?.facts.ports ?? []) {
      if (own.has(mac)) return own.get(mac);
    }
    // In a tree, only the port towards a switch sees addresses from several of its ports.
    const firstSeen = new Map<BridgePort, BridgePort>();
    for (const [mac, theirPort] of theirs) {
      const port = own.get(mac);
      if (port === undefined) continue;
      if ((firstSeen.get(port) ?? theirPort) !== theirPort) return port;
      firstSeen.set(port, theirPort);
    }
    return undefined;
  }
}

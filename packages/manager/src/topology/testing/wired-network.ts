// A random network as it is really wired, and the partial view that its devices give of it.
import type { ArpEntry, DeviceFacts, Neighbor, PortAddress } from '@netverdict/proto';
import { seededRandom } from '../../replay/testing/oracle.ts';
import { Rig, type RigDevice } from './rig.ts';

/** One piece of equipment in a tree that grows from the agent. */
export interface Box {
  name: string;
  /** A `hub` is a switch that nobody manages. */
  role: 'agent' | 'router' | 'switch' | 'hub' | 'host';
  above: Box | undefined;
  below: Box[];
  addresses: Required<PortAddress>[];
  isPolled: boolean;
  speaksLldp: boolean;
  showsForwarding: boolean;
}

export const isWatched = ({ role }: Box): boolean => role !== 'agent' && role !== 'hub';
export const portTo = (peer: Box): string => `to-${peer.name}`;
export const subtreeOf = (box: Box): Box[] => [box, ...box.below.flatMap(subtreeOf)];

const isBridge = ({ role }: Box): boolean => role === 'switch' || role === 'hub';
const peersOf = ({ above, below }: Box): Box[] => (above ? [above, ...below] : below);

function macOf(ip: string): string {
  const bytes = ip.split('.').map((byte) => Number(byte).toString(16).padStart(2, '0'));
  return ['02', '00', ...bytes].join(':');
}

/** Each box that a frame from `from` reaches by way of `box`, with the box that it came from. */
function reachedVia(from: Box, box: Box, passes: (box: Box) => boolean): [Box, Box][] {
  const onward = passes(box) ? peersOf(box).filter((peer) => peer !== from) : [];
  return [[box, from], ...onward.flatMap((peer) => reachedVia(box, peer, passes))];
}

function addressesVia(from: Box, peer: Box): string[] {
  return reachedVia(from, peer, isBridge).flatMap(([box, last]) =>
    box.addresses
      .filter(({ interface: port }) => isBridge(box) || port === portTo(last))
      .map(({ ip }) => ip),
  );
}

function hopsTo({ above }: Box): string[] {
  if (above === undefined) return [];
  const own = above.role === 'router' ? above.addresses.slice(0, 1) : [];
  return [...hopsTo(above), ...own.map(({ ip }) => ip)];
}

export class WiredNetwork {
  readonly agent: Box;
  readonly #random: () => number;
  readonly #polledPercent: number;
  readonly #hubsPassLldp: boolean;
  /** The percentage of devices whose broadcasts every switch has heard. */
  readonly #chatter: number;
  #boxes = 0;
  #subnets = 0;

  /** `polledPercent` is the share of routers and switches that answer SNMP. */
  constructor(seed: number, polledPercent = 100) {
    this.#polledPercent = polledPercent;
    this.#random = seededRandom(seed);
    this.#hubsPassLldp = this.#percent(30);
    this.#chatter = this.#pick([0, 50, 100]);
    this.agent = this.#add('agent', undefined);
    this.#addLan(this.agent, 0);
  }

  /** Both stages, watching this network while all is well. */
  watch(): Rig {
    const devices: Record<string, RigDevice> = {};
    for (const box of subtreeOf(this.agent).filter(isWatched)) {
      const address = box.addresses[0]?.ip ?? '';
      devices[box.name] = box.isPolled ? { address, facts: this.#factsOf(box) } : { address };
    }
    const ip = this.agent.addresses[0]?.ip ?? '';
    const gateway = subtreeOf(this.agent).find(({ role }) => role === 'router')?.addresses[0]?.ip;
    const rig = new Rig(devices, { p1: { ip, mac: macOf(ip), gateway } });
    const neighbours = this.agent.below.flatMap((peer) => addressesVia(this.agent, peer));
    rig.resolutions.push(...neighbours.map((each) => ({ ip: each, mac: macOf(each) })));
    const traces = subtreeOf(this.agent)
      .filter(isWatched)
      .map((box) => ({ device: box.name, hops: hopsTo(box) }));
    rig.paths.push(...traces.filter(({ hops }) => hops.length > 0));
    return rig;
  }

  #percent(chance: number): boolean {
    return 100 * this.#random() < chance;
  }

  #pick<Item>(items: Item[]): Item {
    return items[Math.floor(this.#random() * items.length)] as Item;
  }

  #add(role: Box['role'], above: Box | undefined): Box {
    const box: Box = {
      name: `${role}${++this.#boxes}`,
      role,
      above,
      below: [],
      addresses: [],
      isPolled: (role === 'router' || role === 'switch') && this.#percent(this.#polledPercent),
      speaksLldp: (role === 'router' || role === 'switch') && this.#percent(70),
      showsForwarding: role === 'switch' && this.#percent(50),
    };
    above?.below.push(box);
    return box;
  }

  /** Up to three switches, with hosts and perhaps a further router on them. */
  #addLan(owner: Box, depth: number): void {
    const subnet = `10.0.${++this.#subnets}`;
    let hosts = 0;
    const address = (box: Box, port: string): void => {
      box.addresses.push({ ip: `${subnet}.${++hosts}`, prefixLength: 24, interface: port });
    };
    const bridges: Box[] = [];
    do {
      const role = this.#percent(75) ? 'switch' : 'hub';
      const bridge = this.#add(role, bridges.length > 0 ? this.#pick(bridges) : owner);
      if (role === 'switch') address(bridge, 'br0');
      bridges.push(bridge);
    } while (bridges.length < 3 && this.#percent(55));
    address(owner, portTo(bridges[0] as Box));

    const attach = (role: Box['role']): Box => {
      const bridge = this.#pick(bridges);
      const box = this.#add(role, bridge);
      address(box, portTo(bridge));
      return box;
    };
    for (let count = this.#pick([1, 2, 3, 5]); count > 0; count--) attach('host');
    if (depth < 2 && this.#percent(depth === 0 ? 85 : 25)) this.#grow(attach('router'), depth + 1);
  }

  #grow(router: Box, depth: number): void {
    if (this.#percent(70)) this.#addLan(router, depth);
    if (depth > 2 || !this.#percent(45)) return;
    const subnet = `10.1.${++this.#subnets}`;
    const next = this.#add('router', router);
    router.addresses.push({ ip: `${subnet}.1`, prefixLength: 30, interface: portTo(next) });
    next.addresses.push({ ip: `${subnet}.2`, prefixLength: 30, interface: portTo(router) });
    this.#grow(next, depth + 1);
  }

  #factsOf(box: Box): Partial<DeviceFacts> {
    const { addresses, role } = box;
    const names = [...peersOf(box).map(portTo), ...(role === 'switch' ? ['br0'] : [])];
    const ports = names.map((name, index) => {
      const ip = addresses.find((address) => address.interface === name)?.ip;
      return { name, index, mac: ip && macOf(ip) };
    });
    const learned = peersOf(box).flatMap((peer) => this.#learnedVia(box, peer));
    return {
      routes: role === 'router',
      ports,
      addresses,
      neighbors: box.speaksLldp ? this.#neighborsOf(box) : [],
      arp: role === 'router' ? learned : [],
      forwarding: box.showsForwarding ? learned : [],
    };
  }

  /** A table has what the pings pass: all that lies below, and their source. The rest is chance. */
  #learnedVia(box: Box, peer: Box): Required<ArpEntry>[] {
    let source = box.above ?? this.agent;
    while (isBridge(source)) source = source.above ?? this.agent;
    const isCertain = (ip: string): boolean =>
      peer !== box.above || source.addresses.some((address) => address.ip === ip);
    return addressesVia(box, peer)
      .filter((ip) => isCertain(ip) || this.#percent(this.#chatter))
      .map((ip) => ({ ip, mac: macOf(ip), interface: portTo(peer) }));
  }

  #neighborsOf(box: Box): Neighbor[] {
    const passes = ({ role }: Box): boolean => role === 'hub' && this.#hubsPassLldp;
    return peersOf(box).flatMap((peer) =>
      reachedVia(box, peer, passes)
        .filter(([other]) => other.speaksLldp)
        .map(([{ name: sysName }, last]) => ({
          protocol: 'lldp',
          interface: portTo(peer),
          sysName,
          portId: portTo(last),
          addresses: [],
        })),
    );
  }
}

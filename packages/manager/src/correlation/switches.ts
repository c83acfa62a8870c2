import { append } from '../collections.ts';
import { endAt, endOpposite, type GraphNode, type Link, portKey } from '../topology/graph.ts';
import { type Fault, membersOf } from './fault.ts';
import type { Scene } from './scene.ts';
import {
  isSwitchInterface,
  routableAddresses,
  subnetKey,
  switchedSubnets,
} from './switch-facts.ts';

/** A root, and the subnets, segments and ports on which what hangs there may lie behind it. */
interface Carrier {
  root: GraphNode;
  entries: Link[];
  places: string[];
}

/** A segment that a dead cable has cut off covers the subnet that is drawn on the same port. */
function placesOfSegment(scene: Scene, root: GraphNode, entries: Link[]): string[] {
  const cables = entries.filter((link) => link.sources[0] !== 'subnet' && scene.isDown(link));
  return cables.map((link) => portKey(endOpposite(link, root)));
}

function placesOfDevice(scene: Scene, root: GraphNode, entries: Link[]): string[] {
  if (scene.answers(root) !== false) return [];
  const facts = scene.topology.facts(root.name);
  const subnets = switchedSubnets(scene, root);
  const addresses = routableAddresses(scene, root);
  const feeders = entries.flatMap((link) => {
    const [feeder, port] = [endOpposite(link, root), endAt(link, root).interface];
    const isRouted = addresses.some((address) => address.interface === port);
    if (feeder.node.kind === 'segment') {
      const bridges = isRouted ? facts && isSwitchInterface(facts, port) : subnets.length > 0;
      return bridges ? [feeder.node.id] : [];
    }
    const isBridged = port !== undefined && (!isRouted || scene.isDown(link));
    return feeder.interface && isBridged ? [portKey(feeder)] : [];
  });
  return [...subnets, ...feeders];
}

/** Lower for a root whose way in is better known, and among equals for the likelier carrier. */
function rankOf(scene: Scene, { root, entries: [entry, other] }: Carrier): number {
  if (entry === undefined || other !== undefined) return 0;
  const isBySubnet = entry.sources[0] === 'subnet';
  if (endOpposite(entry, root).node.kind !== 'segment') return isBySubnet ? 1 : 0;
  // A switch with a forwarding table would have placed what hangs on it.
  const placesItsOwn = Boolean(scene.topology.facts(root.name)?.forwarding.length);
  return (isBySubnet ? 4 : 2) + Number(placesItsOwn);
}

function carriersAmong(scene: Scene, roots: Map<GraphNode, Link[]>): Carrier[] {
  return [...roots]
    .map(([root, entries]) => {
      const placesOf = root.kind === 'segment' ? placesOfSegment : placesOfDevice;
      return { root, entries, places: placesOf(scene, root, entries) };
    })
    .filter(({ places }) => places.length > 0)
    .sort((a, b) => rankOf(scene, a) - rankOf(scene, b));
}

/** The carriers that stay roots, by the places that they cover. */
class CarrierIndex {
  readonly #scene: Scene;
  readonly #covered: Set<string>;
  readonly #byPlace = new Map<string, GraphNode[]>();
  readonly #placesBySegment = new Map<GraphNode, string[]>();

  constructor(scene: Scene, carriers: Carrier[]) {
    this.#scene = scene;
    this.#covered = new Set(carriers.flatMap(({ places }) => places));
  }

  add(root: GraphNode, places: string[]): void {
    for (const place of places) {
      if (this.#byPlace.get(place)?.at(-1) !== root) append(this.#byPlace, place, root);
    }
  }

  /** What a root probably hangs on. One with a cable of its own hangs on nothing else. */
  carrierOf(root: GraphNode, [entry, other]: Link[]): GraphNode | undefined {
    if (entry === undefined || other !== undefined) return undefined;
    const above = endOpposite(entry, root);
    if (root.kind === 'segment') {
      return entry.sources[0] === 'subnet' ? this.#byPlace.get(portKey(above))?.[0] : undefined;
    }
    if (above.node.kind !== 'segment' || this.#scene.answers(root) === true) return undefined;
    const fits = (carrier: GraphNode): boolean =>
      carrier.kind === 'device' && this.#scene.lostTogether(carrier, root);
    return this.#placesOf(above.node)
      .map((place) => this.#byPlace.get(place)?.find(fits))
      .find((carrier) => carrier !== undefined);
  }

  /** The covered places that stand for a segment, the most exact first. */
  #placesOf(segment: GraphNode): string[] {
    let places = this.#placesBySegment.get(segment);
    if (places === undefined) {
      const feeders = segment.links.map((link) => portKey(endOpposite(link, segment)));
      const all = [...feeders, segment.id, subnetKey(segment.site, segment.name)];
      places = all.filter((place) => this.#covered.has(place));
      this.#placesBySegment.set(segment, places);
    }
    return places;
  }
}

/**
 * Without forwarding tables, devices are known only by their subnet or by a port that they share.
 * Those lost together with a switch of the same place are taken to hang on it. Returns that switch
 * for each such root.
 */
export function findSwitchedRoots(
  scene: Scene,
  roots: Map<GraphNode, Link[]>,
): Map<GraphNode, GraphNode> {
  const switched = new Map<GraphNode, GraphNode>();
  const carriers = carriersAmong(scene, roots);
  if (carriers.length === 0) return switched;
  const index = new CarrierIndex(scene, carriers);
  const others = new Map(roots);
  for (const { root, entries, places } of carriers) {
    const above = index.carrierOf(root, entries);
    if (above !== undefined) switched.set(root, above);
    index.add(above ?? root, places);
    others.delete(root);
  }
  for (const [root, entries] of others) {
    const above = index.carrierOf(root, entries);
    if (above !== undefined) switched.set(root, above);
  }
  return switched;
}

/**
 * The lost switches that are counted behind a root, but may as well lie before it. `carried` are
 * those that only `findSwitchedRoots` has put there.
 */
export function rivalSwitches(scene: Scene, fault: Fault, carried: GraphNode[]): GraphNode[] {
  const { at, links } = fault;
  const [entry, other] = links;
  if (entry === undefined || other !== undefined) return [];
  const [source] = entry.sources;
  const above = endOpposite(entry, at).node;
  if (source === 'forwarding') {
    return carried.filter((node) => switchedSubnets(scene, node).length > 0);
  }
  const subnets = switchedSubnets(scene, at).filter(
    (subnet) => source === 'trace' || subnet === subnetKey(above.site, above.name),
  );
  if (subnets.length === 0 || (source !== 'subnet' && source !== 'trace')) return [];
  const isRival = (node: GraphNode): boolean =>
    switchedSubnets(scene, node).some((subnet) => subnets.includes(subnet)) &&
    scene.lostTogether(at, node);
  return membersOf(fault).filter((node) => node !== at && isRival(node));
}

import type { DeviceFacts } from '@netverdict/proto';
import { routableBits, subnetName } from '../topology/addresses.ts';
import { endAt, endOpposite, type GraphNode, type Link, portKey } from '../topology/graph.ts';
import type { Scene } from './scene.ts';

/** IANAifType: propVirtual, l2vlan, l3ipvlan, bridge. */
const SWITCH_INTERFACE_TYPES = new Set([53, 135, 136, 209]);
const SWITCH_INTERFACE_NAME = /^(br|vmbr|bvi|irb|vl)/i;
const BUNDLE_OR_SUBINTERFACE_NAME = /^(bond|team|lagg)|\.\d+$/i;

/** Linux reports a bridge as Ethernet, but gives it the address of one of its ports. */
function isSwitchInterface({ ports }: DeviceFacts, name = ''): boolean {
  const own = ports.find((port) => port.name === name);
  if (own === undefined) return false;
  if (SWITCH_INTERFACE_NAME.test(name)) return true;
  if (BUNDLE_OR_SUBINTERFACE_NAME.test(name)) return false;
  if (SWITCH_INTERFACE_TYPES.has(own.type ?? 0)) return true;
  const lendsAddress = (port: typeof own): boolean =>
    port.mac === own.mac && !port.name.startsWith(name) && port.parent !== name;
  return Boolean(own.mac) && ports.some(lendsAddress);
}

/** The lost switches, by the subnets in which they are managed and by the ports that feed them. */
function indexSwitches(scene: Scene, roots: Map<GraphNode, Link[]>): Map<string, GraphNode> {
  const switches = new Map<string, GraphNode>();
  for (const [root, entries] of roots) {
    if (scene.answers(root) !== false) continue;
    const facts = scene.topology.facts(root.name);
    // Even the ports of a Linux bridge have link-local addresses.
    const addresses = facts?.addresses.filter(({ ip }) => routableBits(ip) !== undefined) ?? [];
    for (const { ip, prefixLength, interface: port } of addresses) {
      if (!facts || !prefixLength || !isSwitchInterface(facts, port)) continue;
      switches.set(`${root.site} ${subnetName(ip, prefixLength)}`, root);
    }
    for (const link of entries) {
      const [feeder, port] = [endOpposite(link, root), endAt(link, root).interface];
      const isRouted = addresses.some((address) => address.interface === port);
      if (feeder.interface && port && (!isRouted || scene.isDown(link))) {
        switches.set(portKey(feeder), root);
      }
    }
  }
  return switches;
}

/**
 * Without forwarding tables, hosts are known only by their subnet. Those lost together with a
 * switch of that subnet are taken to hang on it. Returns that switch for each such root.
 */
export function findSwitchedRoots(
  scene: Scene,
  roots: Map<GraphNode, Link[]>,
): Map<GraphNode, GraphNode> {
  const switched = new Map<GraphNode, GraphNode>();
  const switches = indexSwitches(scene, roots);
  if (switches.size === 0) return switched;
  const all = new Set(switches.values());
  const bySegment = new Map<GraphNode, GraphNode | undefined>();
  const feeding = (segment: GraphNode): GraphNode | undefined =>
    segment.links
      .map((link) => switches.get(portKey(endOpposite(link, segment))))
      .find((found) => found !== undefined);
  function switchOf(segment: GraphNode): GraphNode | undefined {
    if (!bySegment.has(segment)) {
      bySegment.set(segment, feeding(segment) ?? switches.get(`${segment.site} ${segment.name}`));
    }
    return bySegment.get(segment);
  }
  for (const [root, [entry, other]] of roots) {
    if (entry?.sources[0] !== 'subnet' || other !== undefined) continue;
    if (all.has(root) || scene.answers(root) === true) continue;
    const above = endOpposite(entry, root);
    if (root.kind === 'segment') {
      const behindDeadPort = switches.get(portKey(above));
      if (behindDeadPort !== undefined) switched.set(root, behindDeadPort);
    } else if (above.node.kind === 'segment') {
      const found = switchOf(above.node);
      if (found !== undefined && scene.lostTogether(found, root)) switched.set(root, found);
    }
  }
  return switched;
}

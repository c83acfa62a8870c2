import type { DeviceFacts, PortAddress } from '@netverdict/proto';
import { routableBits, subnetName } from '../topology/addresses.ts';
import type { GraphNode } from '../topology/graph.ts';
import type { Scene } from './scene.ts';

/** IANAifType: propVirtual, l2vlan, l3ipvlan, bridge. */
const SWITCH_INTERFACE_TYPES = new Set([53, 135, 136, 209]);
const SWITCH_INTERFACE_NAME = /^(br|vmbr|bvi|irb|vl)/i;
const BUNDLE_OR_SUBINTERFACE_NAME = /^(bond|team|lagg)|\.\d+$/i;

/** Linux reports a bridge as Ethernet, but gives it the address of one of its ports. */
export function isSwitchInterface({ ports }: DeviceFacts, name = ''): boolean {
  const own = ports.find((port) => port.name === name);
  if (own === undefined) return false;
  if (SWITCH_INTERFACE_NAME.test(name)) return true;
  if (BUNDLE_OR_SUBINTERFACE_NAME.test(name)) return false;
  if (SWITCH_INTERFACE_TYPES.has(own.type ?? 0)) return true;
  const lendsAddress = (port: typeof own): boolean =>
    port.mac === own.mac && !port.name.startsWith(name) && port.parent !== name;
  return Boolean(own.mac) && ports.some(lendsAddress);
}

/** Even the ports of a Linux bridge have link-local addresses. */
export function routableAddresses(scene: Scene, node: GraphNode): PortAddress[] {
  const addresses = scene.topology.facts(node.name)?.addresses ?? [];
  return node.kind === 'device' ? addresses.filter(({ ip }) => routableBits(ip) !== undefined) : [];
}

export function subnetKey(site: string, subnet: string): string {
  return `${site} ${subnet}`;
}

/** The subnets in which a device is managed as a switch. */
export function switchedSubnets(scene: Scene, node: GraphNode): string[] {
  const facts = scene.topology.facts(node.name);
  return routableAddresses(scene, node).flatMap(({ ip, prefixLength, interface: port }) =>
    facts && prefixLength && isSwitchInterface(facts, port)
      ? [subnetKey(node.site, subnetName(ip, prefixLength))]
      : [],
  );
}

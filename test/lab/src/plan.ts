import { type Prefix, parsePrefix } from './ipv4.ts';
import type { LinkEnd, NetworkSpec, NodeSpec } from './network.ts';

export const BRIDGE = 'br0';
const MAX_NODES = 250;
const MAX_PORTS = 250;

export interface Port {
  node: string;
  name: string;
  mac: string;
  prefix?: Prefix;
  rateBps?: number;
}

/**
 * A link is two veth pairs joined by a bridge outside every node. So, like a cable, it can lose
 * its carrier at both ends while both ports stay administratively up.
 */
export interface Wire {
  name: string;
  a: Port;
  b: Port;
}

export interface PlannedNode extends NodeSpec {
  /** The ends of its links. */
  ports: Port[];
  /** The bridge of a switch, or the loopback of another node. */
  inner: Port;
}

/** A network description, checked, with every name and MAC filled in. */
export interface Plan {
  spec: NetworkSpec;
  community: string;
  nodes: Map<string, PlannedNode>;
  wires: Wire[];
}

function macAddress(nodeIndex: number, portIndex: number): string {
  const bytes = [0x02, 0x4e, 0x56, 0, nodeIndex + 1, portIndex];
  return bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(':');
}

function planNode(node: NodeSpec, index: number): PlannedNode {
  if (!/^[a-z\d][a-z\d-]{0,62}$/i.test(node.name)) {
    throw new Error(`the node name "${node.name}" is not made of letters, digits and dashes`);
  }
  const inner: Port = {
    node: node.name,
    name: node.role === 'switch' ? BRIDGE : 'lo',
    mac: macAddress(index, 0),
    prefix: node.address === undefined ? undefined : parsePrefix(node.address),
  };
  return { ...node, ports: [], inner };
}

export function nodeOf(plan: Plan, name: string): PlannedNode {
  const node = plan.nodes.get(name);
  if (!node) throw new Error(`the lab has no node "${name}"`);
  return node;
}

function addPort(plan: Plan, end: LinkEnd, rateBps: number | undefined): Port {
  const node = nodeOf(plan, end.node);
  if (!/^[a-z][\w-]{0,14}$/i.test(end.port)) throw new Error(`"${end.port}" is no port name`);
  if (node.ports.some((port) => port.name === end.port)) {
    throw new Error(`${end.node}:${end.port} is the end of two links`);
  }
  if (node.ports.length === MAX_PORTS) throw new Error(`a node has at most ${MAX_PORTS} ports`);
  const port: Port = {
    node: end.node,
    name: end.port,
    mac: macAddress([...plan.nodes.keys()].indexOf(end.node), node.ports.length + 1),
    prefix: end.address === undefined ? undefined : parsePrefix(end.address),
    rateBps,
  };
  node.ports.push(port);
  return port;
}

export function planNetwork(spec: NetworkSpec): Plan {
  if (spec.nodes.length > MAX_NODES) throw new Error(`a lab has at most ${MAX_NODES} nodes`);
  const plan: Plan = { spec, community: spec.community ?? 'lab-read', nodes: new Map(), wires: [] };
  for (const [index, node] of spec.nodes.entries()) {
    if (plan.nodes.has(node.name)) throw new Error(`two nodes are named "${node.name}"`);
    plan.nodes.set(node.name, planNode(node, index));
  }
  for (const [index, { a, b, rateBps }] of spec.links.entries()) {
    const ends = { a: addPort(plan, a, rateBps), b: addPort(plan, b, rateBps) };
    plan.wires.push({ name: `wire${index}`, ...ends });
  }
  return plan;
}

export type AddressedPort = Port & { prefix: Prefix };

/** The first is the one that the node is known by. */
export function addressedPorts(node: PlannedNode): AddressedPort[] {
  return [node.inner, ...node.ports].filter((port): port is AddressedPort => !!port.prefix);
}

/** The first port of a node that has an address and faces the network. */
export function networkPort(plan: Plan, name: string): AddressedPort {
  const port = addressedPorts(nodeOf(plan, name)).find((each) => each.name !== 'lo');
  if (!port) throw new Error(`${name} has no port with an address`);
  return port;
}

/** Each side is a node's name or, where two nodes have several links, `NODE:PORT`. */
export function wireBetween(plan: Plan, [one, other]: readonly [string, string]): Wire {
  const is = (port: Port, side: string): boolean =>
    side === port.node || side === `${port.node}:${port.name}`;
  const wire = plan.wires.find(
    ({ a, b }) => (is(a, one) && is(b, other)) || (is(b, one) && is(a, other)),
  );
  if (!wire) throw new Error(`the lab has no link between ${one} and ${other}`);
  return wire;
}

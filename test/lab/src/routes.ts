import {
  type AddressedPort,
  addressedPorts,
  nodeOf,
  type Plan,
  type PlannedNode,
  type Port,
  type Wire,
} from './plan.ts';

/** The addressed ports that a frame sent from `start` reaches, through any switches. */
function portsOnSegment(plan: Plan, wires: Wire[], start: Port): AddressedPort[] {
  const seen = new Set([start]);
  for (const port of seen) {
    const wire = wires.find(({ a, b }) => a === port || b === port);
    if (wire) seen.add(wire.a).add(wire.b);
    const node = nodeOf(plan, port.node);
    if (node.role !== 'switch' || port.name === node.mirrorPort) continue;
    for (const bridged of [node.inner, ...node.ports]) seen.add(bridged);
  }
  return [...seen].filter(
    (port): port is AddressedPort => port !== start && port.prefix?.subnet === start.prefix?.subnet,
  );
}

/** The ports of routers that are one hop from each node. */
function findGateways(plan: Plan, wires: Wire[]): Map<string, AddressedPort[]> {
  const gateways = new Map<string, AddressedPort[]>();
  for (const node of plan.nodes.values()) {
    const near = addressedPorts(node).flatMap((port) => portsOnSegment(plan, wires, port));
    gateways.set(
      node.name,
      near.filter((port) => nodeOf(plan, port.node).role === 'router'),
    );
  }
  return gateways;
}

/** Next hops by destination, along the fewest hops. */
function routerTable(
  plan: Plan,
  router: PlannedNode,
  gateways: Map<string, AddressedPort[]>,
): Map<string, string> {
  const attached = new Set(addressedPorts(router).map((port) => port.prefix.subnet));
  const table = new Map<string, string>();
  const firstHops = new Map<string, string | undefined>([[router.name, undefined]]);
  for (const [name, firstHop] of firstHops) {
    for (const { prefix } of addressedPorts(nodeOf(plan, name))) {
      if (!firstHop || attached.has(prefix.subnet) || table.has(prefix.subnet)) continue;
      table.set(prefix.subnet, firstHop);
    }
    for (const next of gateways.get(name) ?? []) {
      if (!firstHops.has(next.node)) firstHops.set(next.node, firstHop ?? next.prefix.ip);
    }
  }
  return table;
}

/**
 * Each node's next hops by destination, using only `wires`. Routers get no default route, so a
 * packet for any address outside the lab ends at the first of them.
 */
export function computeRoutes(plan: Plan, wires: Wire[]): Map<string, Map<string, string>> {
  const gateways = findGateways(plan, wires);
  const routes = new Map<string, Map<string, string>>();
  for (const node of plan.nodes.values()) {
    const gateway = gateways.get(node.name)?.[0];
    if (node.role === 'router') routes.set(node.name, routerTable(plan, node, gateways));
    else if (gateway) routes.set(node.name, new Map([['default', gateway.prefix.ip]]));
  }
  return routes;
}

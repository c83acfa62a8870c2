import type { Neighbor, Port } from '@netverdict/proto';
import { parseMac } from './addresses.ts';
import type { Cabling } from './cabling.ts';
import type { GraphNode } from './graph.ts';
import type { Survey } from './survey.ts';

/** `GigabitEthernet0/1` and `Gi0/1` are one port. */
function abbreviate(name: string): string {
  return name.toLowerCase().replace(/^([a-z]{2})[a-z-]*\s*(?=\d)/, '$1');
}

/** The neighbour's own name for the port that it announced. */
function remotePort(row: Neighbor, ports: Port[] | undefined): string | undefined {
  const { portId = '', portDescription = '' } = row;
  const mac = parseMac(portId);
  if (ports === undefined) return (mac === undefined ? portId : portDescription) || undefined;
  const tests: ((port: Port) => boolean)[] = [
    (port): boolean => port.name === portId,
    (port): boolean => mac !== undefined && port.mac === mac,
    (port): boolean => port.name === portDescription,
    (port): boolean => abbreviate(port.name) === abbreviate(portId),
    (port): boolean => Boolean(port.alias) && [portId, portDescription].includes(port.alias ?? ''),
    (port): boolean => String(port.index) === portId,
  ];
  return tests.map((test) => ports.filter(test)).find((found) => found.length === 1)?.[0]?.name;
}

/** Adds what LLDP and CDP say, or once said. A link seen from one end counts. */
export function addNeighborLinks({ graph, knowledge, directory }: Survey, cabling: Cabling): void {
  const sightings: { node: GraphNode; row: Neighbor; remembered: boolean }[] = [];
  for (const node of graph.devices.values()) {
    const known = knowledge.devices.get(node.name);
    for (const row of known?.facts.neighbors ?? []) {
      sightings.push({ node, row, remembered: false });
    }
    for (const { row } of known?.neighbors ?? []) sightings.push({ node, row, remembered: true });
  }
  const rank = ({ row, remembered }: (typeof sightings)[number]): number =>
    Number(remembered) * 2 + Number(row.protocol === 'cdp');
  for (const { node, row, remembered } of sightings.sort((a, b) => rank(a) - rank(b))) {
    const peer = directory.neighbor(node.site, row);
    if (peer === undefined) continue;
    const near = directory.end(node, row.interface);
    const far = directory.end(peer, remotePort(row, knowledge.devices.get(peer.name)?.facts.ports));
    // CDP passes through switches that do not speak it, so LLDP knows the nearer neighbour.
    const passedThrough =
      row.protocol === 'cdp' &&
      cabling.between(node, peer).length === 0 &&
      [...cabling.at(near), ...cabling.at(far)].some((link) => link.sources.includes('lldp'));
    if (!passedThrough) cabling.add(near, far, row.protocol, remembered);
  }
}

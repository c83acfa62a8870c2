import type { Neighbor } from '@netverdict/proto';
import { type Column, indexesOf } from '../wire/column.ts';
import type { Cell } from '../wire/library.ts';
import { columnsOf, type Reader } from '../wire/reader.ts';
import {
  arcsOf,
  bytesOf,
  decodeMac,
  displayBytes,
  ipFromBytes,
  ipFromTypedArcs,
  macOf,
  numberOf,
  textOf,
} from '../wire/values.ts';
import type { Rows } from './addresses.ts';
import type { BridgePorts } from './forwarding.ts';
import type { KnownPort, PortList } from './ports.ts';

const LLDP = '1.0.8802.1.1.2.1';
const LLDP_V2 = '1.3.111.2.802.1.1.13.1';

export const LOCAL_CHASSIS = { chassisIdType: `${LLDP}.3.1.0`, chassisId: `${LLDP}.3.2.0` };
const LOCAL_PORTS = columnsOf(`${LLDP}.3.7.1`, { idType: 2, id: 3, description: 4 });
const REMOTE = columnsOf(`${LLDP}.4.1.1`, {
  chassisIdType: 4,
  chassisId: 5,
  portIdType: 6,
  portId: 7,
  portDescription: 8,
  sysName: 9,
});
const REMOTE_V2 = columnsOf(`${LLDP_V2}.4.1.1`, {
  chassisIdType: 5,
  chassisId: 6,
  portIdType: 7,
  portId: 8,
  portDescription: 9,
  sysName: 10,
});
const REMOTE_ADDRESSES = { address: `${LLDP}.4.2.1.3` };
const REMOTE_ADDRESSES_V2 = { address: `${LLDP_V2}.4.2.1.3` };
/** RouterOS leaves the local port out of the index, and gives it here. */
const MIKROTIK_NEIGHBOR_PORT = '1.3.6.1.4.1.14988.1.1.11.1.1.8';

/** The subtypes under which an id holds an address; chassis and ports number them differently. */
interface IdTypes {
  mac: number;
  networkAddress: number;
}
const CHASSIS_ID: IdTypes = { mac: 4, networkAddress: 5 };
const PORT_ID: IdTypes = { mac: 3, networkAddress: 4 };

function idOf(types: IdTypes, type: Cell | undefined, id: Cell | undefined): string | undefined {
  const bytes = bytesOf(id);
  if (!bytes) return undefined;
  const subtype = numberOf(type);
  let address: string | undefined;
  if (subtype === types.mac) address = decodeMac(bytes);
  // The first byte is the address family.
  if (subtype === types.networkAddress) address = ipFromBytes([...bytes.subarray(1)]);
  return address ?? (displayBytes(bytes) || undefined);
}

export function chassisIdOf(type?: Cell, id?: Cell): string | undefined {
  return idOf(CHASSIS_ID, type, id);
}

/**
 * The standard makes the local port number a bridge port on bridges and an ifIndex elsewhere, and
 * vendors follow neither rule. So the port's own id decides, and the number is the last resort.
 */
function localPort(
  number: number,
  local: Record<keyof typeof LOCAL_PORTS, Column>,
  ports: PortList,
  bridge: BridgePorts,
): KnownPort | undefined {
  const row = String(number);
  const id = local.id.get(row);
  const isMac = numberOf(local.idType.get(row)) === PORT_ID.mac;
  const idText = isMac ? undefined : textOf(id);
  const description = textOf(local.description.get(row));
  const byMac = isMac ? ports.only('mac', macOf(id)) : undefined;
  const byDescription = ports.named(description) ?? ports.only('alias', description);
  // A bare number is as likely an index as a name.
  const isNumber = /^\d+$/.test(idText ?? '');
  const byId = ports.named(idText) ?? ports.only('alias', idText);
  return (
    (isNumber ? undefined : byId) ??
    byDescription ??
    byMac ??
    byId ??
    bridge.byNumber.get(number) ??
    ports.at(number)
  );
}

/** Management addresses are in the index, after the index of their neighbour. */
function addressesByNeighbor(column: Column, neighborArcs: number): Map<string, string[]> {
  const addresses = new Map<string, string[]>();
  for (const index of column.keys()) {
    const arcs = arcsOf(index);
    const ip = ipFromTypedArcs(arcs.slice(neighborArcs));
    // The first arc is a time mark, which need not agree between the two tables.
    const key = arcs.slice(1, neighborArcs).join('.');
    if (ip && ip !== '0.0.0.0' && ip !== '::')
      addresses.set(key, [...new Set([...(addresses.get(key) ?? []), ip])]);
  }
  return addresses;
}

function neighborsOf(
  columns: Record<keyof typeof REMOTE, Column>,
  addresses: Map<string, string[]>,
  portOf: (number: number | undefined, neighbor: number | undefined) => KnownPort | undefined,
): Neighbor[] {
  // An agent may list one neighbour under several time marks.
  const neighbors = new Map<string, Neighbor>();
  for (const index of indexesOf(columns.chassisId, columns.portId, columns.sysName)) {
    const arcs = arcsOf(index);
    // Some agents leave out the time mark, and some all but the neighbour's number.
    const place = arcs.length > 2 ? arcs.slice(1) : arcs;
    const key = place.join('.');
    neighbors.set(key, {
      protocol: 'lldp',
      interface: portOf(place.length > 1 ? place[0] : undefined, place.at(-1))?.name,
      sysName: textOf(columns.sysName.get(index)),
      chassisId: chassisIdOf(columns.chassisIdType.get(index), columns.chassisId.get(index)),
      portId: idOf(PORT_ID, columns.portIdType.get(index), columns.portId.get(index)),
      portDescription: textOf(columns.portDescription.get(index)),
      addresses: addresses.get(key) ?? [],
    });
  }
  return [...neighbors.values()];
}

const isEmpty = (columns: Record<string, Column>): boolean =>
  Object.values(columns).every((column) => column.size === 0);

export async function readLldp(
  reader: Reader,
  ports: PortList,
  bridge: BridgePorts,
): Promise<Rows<Neighbor>> {
  const remote = await reader.walk(REMOTE);
  if (isEmpty(remote.columns)) {
    const newer = await readLldpV2(reader, ports);
    return { rows: newer.rows, partial: remote.partial || newer.partial };
  }
  const local = await reader.walk(LOCAL_PORTS);
  const managed = await reader.walk(REMOTE_ADDRESSES);
  const addresses = addressesByNeighbor(managed.columns.address, 3);
  const { ifIndex } = (await reader.walk({ ifIndex: MIKROTIK_NEIGHBOR_PORT })).columns;
  const rows = neighborsOf(remote.columns, addresses, (number, neighbor) => {
    if (!number) return ports.at(numberOf(ifIndex.get(String(neighbor))));
    // With the port table cut off, the number alone could name a wrong port.
    return local.partial ? undefined : localPort(number, local.columns, ports, bridge);
  });
  return { rows, partial: remote.partial || local.partial };
}

/** LLDP-V2-MIB, which some firewalls have instead, is indexed by ifIndex. */
async function readLldpV2(reader: Reader, ports: PortList): Promise<Rows<Neighbor>> {
  const { columns, partial } = await reader.walk(REMOTE_V2);
  if (isEmpty(columns)) return { rows: [], partial };
  const managed = await reader.walk(REMOTE_ADDRESSES_V2);
  const addresses = addressesByNeighbor(managed.columns.address, 4);
  return { rows: neighborsOf(columns, addresses, (ifIndex) => ports.at(ifIndex)), partial };
}

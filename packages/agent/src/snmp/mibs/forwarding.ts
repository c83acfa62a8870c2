import type { ForwardingEntry } from '@netverdict/proto';
import { type Column, columnsOf, type Reader } from '../wire/reader.ts';
import { arcsOf, macFromArcs, numberOf } from '../wire/values.ts';
import type { Rows } from './addresses.ts';
import type { KnownPort, PortList } from './ports.ts';

const BRIDGE_PORT_IF_INDEX = '1.3.6.1.2.1.17.1.4.1.2';
const PLAIN_TABLE = columnsOf('1.3.6.1.2.1.17.4.3.1', { port: 2, status: 3 });
const VLAN_TABLE = columnsOf('1.3.6.1.2.1.17.7.1.2.2.1', { port: 2, status: 3 });
const VLAN_FDB_ID = '1.3.6.1.2.1.17.7.1.4.2.1.3';
const INVALID = 2;
const MAX_VLAN = 4_094;

/** Bridge port numbers are not interface indexes: only this table relates the two. */
export interface BridgePorts {
  byNumber: Map<number, KnownPort>;
  partial: boolean;
}

export async function readBridgePorts(reader: Reader, ports: PortList): Promise<BridgePorts> {
  const { columns, partial } = await reader.walk({ ifIndex: BRIDGE_PORT_IF_INDEX });
  const byNumber = new Map<number, KnownPort>();
  for (const [index, varbind] of columns.ifIndex) {
    const port = ports.at(numberOf(varbind));
    if (port) byNumber.set(Number(index), port);
  }
  return { byNumber, partial };
}

/** A database that several VLANs share has no VLAN of its own. */
async function readVlanOfDatabase(reader: Reader): Promise<(fdbId: number) => number | undefined> {
  const { columns } = await reader.walk({ fdbId: VLAN_FDB_ID });
  const vlans = new Map<number | undefined, number | undefined>();
  for (const [index, varbind] of columns.fdbId) {
    const fdbId = numberOf(varbind);
    const vlan = arcsOf(index).at(-1);
    vlans.set(fdbId, vlans.has(fdbId) && vlans.get(fdbId) !== vlan ? undefined : vlan);
  }
  return (fdbId) => {
    // Where the device does not say, the database is numbered after its VLAN.
    const vlan = vlans.has(fdbId) ? vlans.get(fdbId) : fdbId;
    return vlan !== undefined && vlan >= 1 && vlan <= MAX_VLAN ? vlan : undefined;
  };
}

function entriesOf(
  columns: { port: Column; status: Column },
  bridge: BridgePorts,
  vlanOf: (fdbId: number) => number | undefined,
): ForwardingEntry[] {
  const entries: ForwardingEntry[] = [];
  for (const [index, varbind] of columns.port) {
    const arcs = arcsOf(index);
    const mac = macFromArcs(arcs);
    if (!mac || numberOf(columns.status.get(index)) === INVALID) continue;
    const port = bridge.byNumber.get(numberOf(varbind) ?? 0);
    entries.push({ mac, interface: port?.name, vlan: vlanOf(arcs[0] ?? 0) });
  }
  return entries;
}

/** Q-BRIDGE-MIB's entries, and those of BRIDGE-MIB that add an address. */
export async function readForwarding(
  reader: Reader,
  bridge: BridgePorts,
): Promise<Rows<ForwardingEntry>> {
  const byVlan = await reader.walk(VLAN_TABLE);
  const rows =
    byVlan.columns.port.size === 0
      ? []
      : entriesOf(byVlan.columns, bridge, await readVlanOfDatabase(reader));
  const seen = new Set(rows.map(({ mac }) => mac));
  const plain = await reader.walk(PLAIN_TABLE);
  const added = entriesOf(plain.columns, bridge, () => undefined).filter(
    ({ mac }) => !seen.has(mac),
  );
  return { rows: rows.concat(added), partial: byVlan.partial || plain.partial || bridge.partial };
}

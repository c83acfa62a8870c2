import type { ForwardingEntry } from '@netverdict/proto';
import type { Column } from '../wire/column.ts';
import { columnsOf, type Reader, SYS_UPTIME } from '../wire/reader.ts';
import { arcsOf, macFromArcs, numberOf } from '../wire/values.ts';
import type { Rows } from './addresses.ts';
import type { KnownPort, PortList } from './ports.ts';

const BRIDGE_PORT_IF_INDEX = '1.3.6.1.2.1.17.1.4.1.2';
const PLAIN_TABLE = columnsOf('1.3.6.1.2.1.17.4.3.1', { port: 2, status: 3 });
const VLAN_TABLE = columnsOf('1.3.6.1.2.1.17.7.1.2.2.1', { port: 2, status: 3 });
const VLAN_FDB_ID = '1.3.6.1.2.1.17.7.1.4.2.1.3';
const CISCO_VLAN_STATE = '1.3.6.1.4.1.9.9.46.1.3.1.1.2';
const MAX_CISCO_VLANS = 256;
/** Kept for FDDI and Token Ring. */
const RESERVED_VLANS = [1_002, 1_003, 1_004, 1_005];
const OPERATIONAL = 1;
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

async function readCiscoVlans(reader: Reader): Promise<number[]> {
  const { columns } = await reader.walk({ state: CISCO_VLAN_STATE });
  return [...columns.state]
    .filter(([, state]) => numberOf(state) === OPERATIONAL)
    .map(([index]) => arcsOf(index).at(-1) ?? 0)
    .filter((vlan) => !RESERVED_VLANS.includes(vlan));
}

async function readOneVlan(
  reader: Reader,
  ports: PortList,
  vlan: number,
): Promise<Rows<ForwardingEntry> | undefined> {
  if (!(await reader.get({ uptime: SYS_UPTIME }).catch(() => undefined))) return undefined;
  const bridge = await readBridgePorts(reader, ports);
  const { columns, partial } = await reader.walk(PLAIN_TABLE);
  return { rows: entriesOf(columns, bridge, () => vlan), partial: partial || bridge.partial };
}

/** Cisco's switches have no Q-BRIDGE table, and their plain one holds VLAN 1 alone. */
async function readCiscoBridges(reader: Reader, ports: PortList): Promise<Rows<ForwardingEntry>> {
  const vlans = (await readCiscoVlans(reader)).filter((vlan) => vlan !== 1);
  const found: Rows<ForwardingEntry> = { rows: [], partial: vlans.length > MAX_CISCO_VLANS };
  for (const vlan of vlans.slice(0, MAX_CISCO_VLANS)) {
    const one = await reader.inVlan(vlan, (inner) => readOneVlan(inner, ports, vlan));
    // What hides one VLAN from us hides the others too.
    if (!one) return { ...found, partial: true };
    found.rows = found.rows.concat(one.rows);
    found.partial ||= one.partial;
  }
  return found;
}

/** Q-BRIDGE-MIB's entries, and those of BRIDGE-MIB that add an address. */
export async function readForwarding(
  reader: Reader,
  ports: PortList,
  bridge: BridgePorts,
): Promise<Rows<ForwardingEntry>> {
  const standard = await reader.walk(VLAN_TABLE);
  const byVlan =
    standard.columns.port.size === 0
      ? await readCiscoBridges(reader, ports)
      : { rows: entriesOf(standard.columns, bridge, await readVlanOfDatabase(reader)) };
  const seen = new Set(byVlan.rows.map(({ mac }) => mac));
  const plain = await reader.walk(PLAIN_TABLE);
  const added = entriesOf(plain.columns, bridge, () => undefined);
  return {
    rows: byVlan.rows.concat(added.filter(({ mac }) => !seen.has(mac))),
    partial: [standard, byVlan, plain, bridge].some((read) => 'partial' in read && read.partial),
  };
}

import type { MetricTable } from '@netverdict/proto';
import type { Cell } from '../wire/library.ts';
import { columnsOf, type Reader } from '../wire/reader.ts';
import { present, type ReadTables } from './group.ts';
import { filled, packVarbinds } from './packing.ts';

const GROUPS = ['ip', 'icmp', 'tcp', 'udp', 'snmp'];
const GAUGES = ['ipForwarding', 'tcpEstablished'];

const MIB_2 = columnsOf('1.3.6.1.2.1', {
  ipForwarding: '4.1.0',
  ipInReceives: '4.3.0',
  ipInHeaderErrors: '4.4.0',
  ipInAddressErrors: '4.5.0',
  ipForwarded: '4.6.0',
  ipInUnknownProtocols: '4.7.0',
  ipInDiscards: '4.8.0',
  ipInDelivers: '4.9.0',
  ipOutRequests: '4.10.0',
  ipOutDiscards: '4.11.0',
  ipOutNoRoutes: '4.12.0',
  ipReassemblyFails: '4.16.0',
  ipFragmented: '4.17.0',
  ipFragmentFails: '4.18.0',
  ipFragmentsCreated: '4.19.0',
  ipRoutingDiscards: '4.23.0',
  icmpIn: '5.1.0',
  icmpOut: '5.14.0',
  tcpEstablished: '6.9.0',
  tcpIn: '6.10.0',
  tcpOut: '6.11.0',
  tcpRetransmitted: '6.12.0',
  udpIn: '7.1.0',
  udpNoPort: '7.2.0',
  udpInErrors: '7.3.0',
  udpOut: '7.4.0',
  snmpIn: '11.1.0',
  snmpOut: '11.2.0',
  snmpBadCommunity: '11.4.0',
});

/** RFC 4293's table has a row for each IP version. Its 32-bit columns are wide enough here. */
function systemStats(version: 1 | 2): Record<string, string> {
  const columns = columnsOf('1.3.6.1.2.1.4.31.1.1', {
    ipInReceives: 3,
    ipInHeaderErrors: 7,
    ipInNoRoutes: 8,
    ipInAddressErrors: 9,
    ipInUnknownProtocols: 10,
    ipForwarded: 12,
    ipReassemblyFails: 16,
    ipInDiscards: 17,
    ipInDelivers: 18,
    ipOutRequests: 20,
    ipOutNoRoutes: 22,
    ipOutDiscards: 25,
    ipFragmented: 27,
    ipFragmentFails: 28,
    ipFragmentsCreated: 29,
  });
  const cells = Object.entries(columns).map(([name, oid]) => [name, `${oid}.${version}`]);
  return Object.fromEntries(cells);
}

const IPV4_STATS = systemStats(1);
const IPV6_STATS = systemStats(2);

type Values = Partial<Record<string, Cell>>;

/** The values whose names start with `prefix`. */
function oneRow(name: string, prefix: string, values: Values): MetricTable {
  const columns = Object.entries(values)
    .filter(([column]) => column.startsWith(prefix))
    .map(([column, varbind]) => packVarbinds(column, GAUGES.includes(column) ? 0 : 32, [varbind]));
  return { name, rows: [''], columns: filled(columns), partial: false };
}

/** A table for each protocol, since agents refresh each at its own pace. */
export async function surveyProtocols(reader: Reader): Promise<ReadTables | undefined> {
  const scalars = present(MIB_2, await reader.tryGet(MIB_2));
  if (!scalars.ipInReceives) {
    Object.assign(scalars, present(IPV4_STATS, await reader.tryGet(IPV4_STATS)));
  }
  const ipv6 = present(IPV6_STATS, await reader.tryGet(IPV6_STATS));
  if (Object.keys({ ...scalars, ...ipv6 }).length === 0) return undefined;
  return async (later) => {
    const values = await later.tryGet(scalars);
    const tables = GROUPS.map((group) => oneRow(group, group, values));
    return [...tables, oneRow('ipv6', 'ip', await later.tryGet(ipv6))];
  };
}

import type { MetricTable } from '@netverdict/proto';
import type { Column } from '../wire/column.ts';
import { columnsOf, type Reader, type Table } from '../wire/reader.ts';
import { arcsOf, macFromArcs } from '../wire/values.ts';
import type { ReadTables } from './group.ts';
import { filled, packVarbinds } from './packing.ts';
import { IF_ENTRY, type PortList } from './ports.ts';

const STATS_ENTRY = '1.3.6.1.2.1.16.1.1.1';
const SEGMENTS = columnsOf(STATS_ENTRY, {
  octets: 4,
  packets: 5,
  broadcast: 6,
  multicast: 7,
  crcErrors: 8,
  undersize: 9,
  oversize: 10,
  fragments: 11,
  jabbers: 12,
  collisions: 13,
});
const HOST_SOURCE = '1.3.6.1.2.1.16.4.1.1.2';
const HOSTS = columnsOf('1.3.6.1.2.1.16.4.2.1', {
  outPackets: 5,
  outOctets: 7,
  outErrors: 8,
  outBroadcast: 9,
  outMulticast: 10,
});
const MAX_HOSTS = 2_000;

/** The port that each row of a control table watches. Of two rows on a port, the first counts. */
async function readSources(
  reader: Reader,
  oid: string,
  ports: PortList,
): Promise<Map<string, string>> {
  const { columns } = await reader.walk({ source: oid });
  const rowByPort = new Map<string, string>();
  for (const [row, { value }] of columns.source) {
    const source = String(value);
    const port = source.startsWith(`${IF_ENTRY}.`) ? ports.at(arcsOf(source).at(-1)) : undefined;
    if (port && !rowByPort.has(port.name)) rowByPort.set(port.name, row);
  }
  return new Map([...rowByPort].map(([port, row]) => [row, port]));
}

function counterTable(name: string, read: Table<string>, rows: Map<string, string>): MetricTable {
  const indexes = [...rows.keys()];
  const columns = Object.entries<Column>(read.columns).map(([column, values]) => {
    const cells = indexes.map((index) => values.get(index));
    return packVarbinds(column, 32, cells);
  });
  return { name, rows: [...rows.values()], columns: filled(columns), partial: read.partial };
}

/** Table `rmon-segment`, with a row for each port that RMON watches. */
export async function surveyRmonSegments(
  reader: Reader,
  ports: PortList,
): Promise<ReadTables | undefined> {
  const sources = await readSources(reader, `${STATS_ENTRY}.2`, ports);
  if (sources.size === 0) return undefined;
  return async (later) => [
    counterTable('rmon-segment', await later.walk(SEGMENTS, sources.size), sources),
  ];
}

/** Table `rmon-host`, whose rows are named `MAC port`. */
export async function surveyRmonHosts(
  reader: Reader,
  ports: PortList,
): Promise<ReadTables | undefined> {
  const sources = await readSources(reader, HOST_SOURCE, ports);
  if (sources.size === 0) return undefined;
  return async (later) => {
    const read = await later.walk(HOSTS);
    const rows = new Map<string, string>();
    for (const index of read.columns.outPackets.keys()) {
      const arcs = arcsOf(index);
      const [mac, port] = [macFromArcs(arcs), sources.get(String(arcs[0]))];
      if (rows.size === MAX_HOSTS) read.partial = true;
      else if (mac && port) rows.set(index, `${mac} ${port}`);
    }
    return [counterTable('rmon-host', read, rows)];
  };
}

import type { CounterBits, MetricColumn, MetricTable } from '@netverdict/proto';
import type { Column } from '../wire/column.ts';
import { columnsOf, type Reader, type Table } from '../wire/reader.ts';
import { numberOf } from '../wire/values.ts';
import { filled, packGauges, packVarbinds } from './packing.ts';
import { IF_ENTRY, IFX_ENTRY, type PortList } from './ports.ts';

const DOT3_STATS_ENTRY = '1.3.6.1.2.1.10.7.2.1';

const STATUS = columnsOf(IF_ENTRY, { operStatus: 8, adminStatus: 7, lastChange: 9 });

const GAUGES = {
  discontinuity: `${IFX_ENTRY}.19`,
  duplex: `${DOT3_STATS_ENTRY}.19`,
};

const COUNTERS_64 = columnsOf(IFX_ENTRY, {
  inOctets: 6,
  inUnicast: 7,
  inMulticast: 8,
  inBroadcast: 9,
  outOctets: 10,
  outUnicast: 11,
  outMulticast: 12,
  outBroadcast: 13,
});

const COUNTERS_32 = {
  ...columnsOf(IF_ENTRY, {
    inOctets32: 10,
    inUnicast32: 11,
    inNonUnicast32: 12,
    inDiscards: 13,
    inErrors: 14,
    inUnknownProtocols: 15,
    outOctets32: 16,
    outUnicast32: 17,
    outNonUnicast32: 18,
    outDiscards: 19,
    outErrors: 20,
  }),
  ...columnsOf(IFX_ENTRY, {
    inMulticast32: 2,
    inBroadcast32: 3,
    outMulticast32: 4,
    outBroadcast32: 5,
  }),
  ...columnsOf(DOT3_STATS_ENTRY, {
    alignmentErrors: 2,
    fcsErrors: 3,
    singleCollisions: 4,
    multipleCollisions: 5,
    lateCollisions: 8,
    excessiveCollisions: 9,
    tooLongFrames: 13,
    symbolErrors: 18,
  }),
};

/** Column OIDs by the names under which they are sent. */
export type ColumnPlan = Record<string, string>;

export const ALL_INTERFACE_COLUMNS: ColumnPlan = { ...GAUGES, ...COUNTERS_64, ...COUNTERS_32 };

/** The 32-bit columns that are not needed where these 64-bit ones work. */
const REPLACED_BY: Record<string, string[]> = {
  ...Object.fromEntries(Object.keys(COUNTERS_64).map((name) => [`${name}32`, [name]])),
  inNonUnicast32: ['inMulticast', 'inBroadcast'],
  outNonUnicast32: ['outMulticast', 'outBroadcast'],
};

export type PortStatus = Table<keyof typeof STATUS>;

export function readPortStatus(reader: Reader, expectedRows?: number): Promise<PortStatus> {
  return reader.walk(STATUS, expectedRows);
}

/** Some agents have the 64-bit columns for some ports only, or leave them at zero. */
function covers(wide: (Column | undefined)[], narrow: Column): boolean {
  return [...narrow].every(([index, varbind]) => {
    const counts = wide.map((column) => numberOf(column?.get(index)));
    return !counts.includes(undefined) && (numberOf(varbind) === 0 || counts.some(Boolean));
  });
}

/** After a reading of all columns: those worth reading again. */
export function planInterfaceColumns({ columns }: Table<string>): ColumnPlan {
  const needed = Object.entries(ALL_INTERFACE_COLUMNS).filter(([name]) => {
    const column = columns[name];
    if (!column || column.size === 0) return false;
    const wide = REPLACED_BY[name]?.map((replacement) => columns[replacement]);
    return !wide || !covers(wide, column);
  });
  return Object.fromEntries(needed);
}

function counterBitsOf(name: string): CounterBits {
  if (name in COUNTERS_64) return 64;
  return name in COUNTERS_32 ? 32 : 0;
}

/** `speeds` holds the operator's figures by port name. */
export function interfaceTable(
  { ports, partial }: PortList,
  readings: Table<string>[],
  speeds: Record<string, number> = {},
): MetricTable {
  const indexes = ports.map(({ index }) => String(index));
  const speedsBps = ports.map(({ name, speedBps }) =>
    Object.hasOwn(speeds, name) ? speeds[name] : speedBps,
  );
  const types = ports.map(({ type }) => type);
  const columns: MetricColumn[] = [packGauges('speedBps', speedsBps), packGauges('ifType', types)];
  for (const reading of readings) {
    for (const [name, column] of Object.entries(reading.columns)) {
      const cells = indexes.map((index) => column.get(index));
      const packed = [packVarbinds(name, counterBitsOf(name), cells)];
      columns.push(...(name in STATUS ? packed : filled(packed)));
    }
  }
  return {
    name: 'interface',
    rows: ports.map(({ name }) => name),
    columns,
    partial: partial || readings.some((reading) => reading.partial),
  };
}

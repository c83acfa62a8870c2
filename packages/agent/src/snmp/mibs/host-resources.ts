import type { MetricTable } from '@netverdict/proto';
import type { Column } from '../wire/column.ts';
import { columnsOf, type Reader } from '../wire/reader.ts';
import { numberOf, textOf } from '../wire/values.ts';
import { present, type ReadTables } from './group.ts';
import { filled, packGauges } from './packing.ts';

const PROCESSOR_LOAD = { load: '1.3.6.1.2.1.25.3.3.1.2' };
const CISCO_CPU = { load: '1.3.6.1.4.1.9.9.109.1.1.1.1.7' };
const STORAGE_ENTRY = '1.3.6.1.2.1.25.2.3.1';
const STORAGE_KINDS = columnsOf(STORAGE_ENTRY, { type: 2, name: 3, unitBytes: 4 });
const STORAGE_USE = columnsOf(STORAGE_ENTRY, { size: 5, used: 6 });
const UCD_DISKS = columnsOf('1.3.6.1.4.1.2021.9.1', { path: 2, sizeKb: 6, freeKb: 7, percent: 9 });
const SCALARS = {
  hostUptime: '1.3.6.1.2.1.25.1.1.0',
  ...columnsOf('1.3.6.1.4.1.2021', {
    totalKb: '4.5.0',
    freeKb: '4.6.0',
    buffersKb: '4.14.0',
    cachedKb: '4.15.0',
    availableKb: '4.27.0',
    loadHundredths: '10.1.5.2',
    idlePercent: '11.11.0',
    cores: '11.67.0',
  }),
};
const RAM = '1.3.6.1.2.1.25.2.1.2';
/** Fixed, flash and network disks. Removable media and the like are full by nature. */
const DISKS = [4, 9, 10].map((arc) => `1.3.6.1.2.1.25.2.1.${arc}`);
const READ_ONLY_IMAGE = /^\/(snap|var\/lib\/snapd\/snap|rom)(\/|$)/;
const INTEGER_MAX = 2 ** 31 - 1;

type Scalars = Partial<Record<keyof typeof SCALARS, number>>;

interface Store {
  index: string;
  name: string;
  unitBytes: number;
  isRam: boolean;
}

interface Usage {
  name: string;
  sizeBytes?: number | undefined;
  freeBytes?: number | undefined;
  usedPercent: number | undefined;
}

function mean(column: Column): number | undefined {
  const loads = [...column.values()].flatMap((varbind) => numberOf(varbind) ?? []);
  return loads.length === 0 ? undefined : loads.reduce((sum, load) => sum + load) / loads.length;
}

/** The load average is no percentage, but is all that some agents have. */
function estimateCpuPercent({ loadHundredths, cores }: Scalars): number | undefined {
  return loadHundredths !== undefined && cores ? Math.min(100, loadHundredths / cores) : undefined;
}

/** Memory that the kernel would give back counts as free. */
function ucdMemoryPercent(scalars: Scalars): number | undefined {
  const { totalKb, freeKb, buffersKb = 0, cachedKb = 0, availableKb } = scalars;
  const spareKb = availableKb ?? (freeKb === undefined ? undefined : freeKb + buffersKb + cachedKb);
  if (!totalKb || spareKb === undefined || spareKb > totalKb) return undefined;
  return 100 * (1 - spareKb / totalKb);
}

function usageOf(store: Store, columns: Record<'size' | 'used', Column>): Usage[] {
  // Large disks overflow into the sign bit.
  const [size, used] = [columns.size, columns.used].map((column) => {
    const units = numberOf(column.get(store.index));
    return units === undefined ? undefined : (units >>> 0) * store.unitBytes;
  });
  if (!size || used === undefined || used > size) return [];
  const usedPercent = (100 * used) / size;
  return [{ name: store.name, sizeBytes: size, freeBytes: size - used, usedPercent }];
}

async function readUcdDisks(reader: Reader): Promise<Usage[]> {
  const { columns } = await reader.walk(UCD_DISKS);
  return [...columns.path].flatMap(([index, path]) => {
    const [sizeBytes, freeBytes] = [columns.sizeKb, columns.freeKb].map((column) => {
      const kilobytes = numberOf(column.get(index)) ?? INTEGER_MAX;
      return kilobytes < INTEGER_MAX ? kilobytes * 1_024 : undefined;
    });
    const name = textOf(path);
    if (!name || sizeBytes === 0 || READ_ONLY_IMAGE.test(name)) return [];
    return [{ name, sizeBytes, freeBytes, usedPercent: numberOf(columns.percent.get(index)) }];
  });
}

async function readStores(reader: Reader): Promise<Store[]> {
  const { columns } = await reader.walk(STORAGE_KINDS);
  return [...columns.type].flatMap(([index, { value }]) => {
    // Windows appends the volume's label and serial number.
    const name = textOf(columns.name.get(index))?.replace(/^([A-Z]:\\) Label:.*/, '$1');
    const unitBytes = numberOf(columns.unitBytes.get(index));
    const isRam = value === RAM;
    if (!name || !unitBytes || READ_ONLY_IMAGE.test(name)) return [];
    return isRam || DISKS.includes(String(value)) ? [{ index, name, unitBytes, isRam }] : [];
  });
}

const thousandths = (percent: number | undefined): number | undefined => percent && percent * 1_000;

function storageTable(disks: Usage[]): MetricTable {
  const unique = [...new Map(disks.map((disk) => [disk.name, disk])).values()];
  const gauge = (read: (disk: Usage) => number | undefined): (number | undefined)[] =>
    unique.map(read);
  const columns = filled([
    packGauges(
      'usedPercent/1000',
      gauge((disk) => thousandths(disk.usedPercent)),
    ),
    packGauges(
      'sizeBytes',
      gauge((disk) => disk.sizeBytes),
    ),
    packGauges(
      'freeBytes',
      gauge((disk) => disk.freeBytes),
    ),
  ]);
  return { name: 'storage', rows: unique.map(({ name }) => name), columns, partial: false };
}

/** Tells a restart of the machine from one of its SNMP agent alone. Empty where it is not served. */
export async function readHostUptime(reader: Reader): Promise<MetricTable[]> {
  const { hostUptime } = await reader.tryGet({ hostUptime: SCALARS.hostUptime });
  return hostUptime ? [hostTable({ hostUptime: numberOf(hostUptime) })] : [];
}

function hostTable(scalars: Scalars, loadPercent?: number, ramPercent?: number): MetricTable {
  const { idlePercent, hostUptime } = scalars;
  const measured = loadPercent ?? (idlePercent === undefined ? undefined : 100 - idlePercent);
  const estimate = measured === undefined ? estimateCpuPercent(scalars) : undefined;
  const columns = filled([
    packGauges('cpuPercent/1000', [thousandths(measured ?? estimate)]),
    packGauges('cpuEstimated', [estimate === undefined ? undefined : 1]),
    packGauges('memoryPercent/1000', [thousandths(ucdMemoryPercent(scalars) ?? ramPercent)]),
    packGauges('hostUptimeSeconds/100', [hostUptime]),
  ]);
  return { name: 'host', rows: [''], columns, partial: false };
}

/** Processor, memory and disks from HOST-RESOURCES-MIB and UCD-SNMP-MIB: `host` and `storage`. */
export async function surveyHost(reader: Reader): Promise<ReadTables | undefined> {
  const scalarOids = present(SCALARS, await reader.tryGet(SCALARS));
  const stores = await readStores(reader);
  const storageRows = (await reader.walk({ size: STORAGE_USE.size })).columns.size.size;
  const hasUcdDisks = (await readUcdDisks(reader)).length > 0;
  const hasCiscoCpu = (await reader.walk(CISCO_CPU)).columns.load.size > 0;
  const processors = (await reader.walk(PROCESSOR_LOAD)).columns.load.size;
  // Net-SNMP has no processor rows in its first minute, so any host is asked for them.
  const isHost = Object.keys(scalarOids).length > 0 || stores.length > 0 || processors > 0;
  if (!isHost && !hasCiscoCpu && !hasUcdDisks) return undefined;

  return async (later) => {
    const found = Object.entries(await later.tryGet(scalarOids));
    const scalars = Object.fromEntries(found.map(([name, value]) => [name, numberOf(value)]));
    const loads = await (hasCiscoCpu && processors === 0
      ? later.walk(CISCO_CPU)
      : later.walk(PROCESSOR_LOAD, processors));
    const use =
      stores.length > 0 ? (await later.walk(STORAGE_USE, storageRows)).columns : undefined;
    const usages = (isRam: boolean): Usage[] =>
      stores.flatMap((store) => (use && store.isRam === isRam ? usageOf(store, use) : []));
    // UCD's figure comes last and wins: like df, it leaves out the blocks reserved for root.
    const disks = [...usages(false), ...(hasUcdDisks ? await readUcdDisks(later) : [])];
    const loadPercent = loads.partial ? undefined : mean(loads.columns.load);
    return [hostTable(scalars, loadPercent, usages(true)[0]?.usedPercent), storageTable(disks)];
  };
}

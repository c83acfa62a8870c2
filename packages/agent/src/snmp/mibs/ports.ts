import type { Port } from '@netverdict/proto';
import { type Column, indexesOf } from '../wire/column.ts';
import { columnsOf, type Reader } from '../wire/reader.ts';
import { arcsOf, countOf, macOf, numberOf, textOf } from '../wire/values.ts';

export const IF_ENTRY = '1.3.6.1.2.1.2.2.1';
export const IFX_ENTRY = '1.3.6.1.2.1.31.1.1.1';

const IDENTITY = {
  ...columnsOf(IF_ENTRY, { index: 1, descr: 2, type: 3, speed: 5, mac: 6, operStatus: 8 }),
  ...columnsOf(IFX_ENTRY, { name: 1, highSpeed: 15, alias: 18 }),
};
const IN_OCTETS = { narrow: `${IF_ENTRY}.10`, wide: `${IFX_ENTRY}.6` };
const AGGREGATION = {
  attachedTo: '1.2.840.10006.300.43.1.2.1.1.13',
  stack: '1.3.6.1.2.1.31.1.2.1.3',
};
const IEEE_8023AD_LAG = 161;
const PROPRIETARY_VIRTUAL = 53;
const ETHERNET = 6;
const GAUGE_MAX = 2 ** 32 - 1;
/** Where ifSpeed sticks on agents that keep it in a signed number. */
const INTEGER_MAX = 2 ** 31 - 1;

export interface KnownPort extends Port {
  /** ifName, or else ifDescr, as the device gives it. Unlike `name`, it may repeat. */
  givenName: string | undefined;
  description: string | undefined;
}

/** A device's ports, and the ways in which its other tables refer to them. */
export class PortList {
  readonly ports: KnownPort[];
  readonly partial: boolean;
  readonly #byIndex: Map<number, KnownPort>;

  constructor(ports: KnownPort[], partial: boolean) {
    this.ports = ports;
    this.partial = partial;
    this.#byIndex = new Map(ports.map((port) => [port.index, port]));
  }

  at(ifIndex: number | undefined): KnownPort | undefined {
    return ifIndex === undefined ? undefined : this.#byIndex.get(ifIndex);
  }

  /** The port for which `field` gives this text, if there is exactly one. */
  only(field: keyof KnownPort, text: string | undefined): KnownPort | undefined {
    if (text === undefined) return undefined;
    const matches = this.ports.filter((port) => port[field] === text);
    return matches.length === 1 ? matches[0] : undefined;
  }

  named(text: string | undefined): KnownPort | undefined {
    return this.only('givenName', text) ?? this.only('description', text);
  }
}

/** ifSpeed is the finer figure, but past 4.29 Gb/s it sticks or wraps. Zero means unknown. */
export function speedBpsOf(ifSpeed = 0, highSpeedMbps = 0): number | undefined {
  const isUsable =
    ifSpeed > 0 && ifSpeed !== INTEGER_MAX && (ifSpeed < GAUGE_MAX - 1 || ifSpeed > GAUGE_MAX);
  // Some agents copy ifSpeed into ifHighSpeed.
  if (isUsable && highSpeedMbps === ifSpeed) return ifSpeed;
  const highSpeedBps = highSpeedMbps > 0 && highSpeedMbps < GAUGE_MAX ? highSpeedMbps * 1e6 : 0;
  if (highSpeedBps > GAUGE_MAX || !isUsable) return highSpeedBps || undefined;
  return ifSpeed;
}

/** Where names repeat, the description tells ports apart, and failing that their order does. */
function makeNamesUnique(ports: KnownPort[]): void {
  const count = (field: 'name' | 'description'): Map<string | undefined, number> => {
    const counts = new Map<string | undefined, number>();
    for (const port of ports) counts.set(port[field], (counts.get(port[field]) ?? 0) + 1);
    return counts;
  };
  const names = count('name');
  const descriptions = count('description');
  const taken = new Set(ports.map(({ name }) => name).filter((name) => names.get(name) === 1));
  const lastOrdinal = new Map<string, number>();
  for (const port of ports) {
    if (names.get(port.name) === 1) continue;
    const { description } = port;
    const base = description && descriptions.get(description) === 1 ? description : port.name;
    let ordinal = lastOrdinal.get(base) ?? 1;
    for (port.name = base; taken.has(port.name); ) port.name = `${base} #${++ordinal}`;
    lastOrdinal.set(base, ordinal);
    taken.add(port.name);
  }
}

export function isIfIndex(index: string): boolean {
  return /^\d+$/.test(index);
}

/** A narrow view may show a port's counters and nothing else of it. */
async function readCountedIndexes(reader: Reader): Promise<string[]> {
  const { columns } = await reader.walk(IN_OCTETS);
  return indexesOf(columns.narrow, columns.wide);
}

export async function readPorts(reader: Reader): Promise<PortList> {
  const { columns, partial } = await reader.walk(IDENTITY);
  const described = indexesOf(...Object.values<Column>(columns));
  const ports = (described.length > 0 || partial ? described : await readCountedIndexes(reader))
    .filter(isIfIndex)
    .map((index): KnownPort => {
      const description = textOf(columns.descr.get(index));
      const givenName = textOf(columns.name.get(index)) ?? description;
      const speed = Number(countOf(columns.speed.get(index)) ?? 0);
      return {
        index: Number(index),
        name: givenName ?? `if${index}`,
        givenName,
        description,
        alias: textOf(columns.alias.get(index)),
        type: numberOf(columns.type.get(index)),
        mac: macOf(columns.mac.get(index)),
        speedBps: speedBpsOf(speed, numberOf(columns.highSpeed.get(index))),
      };
    })
    .sort((a, b) => a.index - b.index);
  makeNamesUnique(ports);
  return new PortList(ports, partial);
}

/** The ports as facts, each with the aggregate it belongs to. */
export async function readPortFacts(reader: Reader, list: PortList): Promise<Port[]> {
  const { columns } = await reader.walk(AGGREGATION);
  const parents = new Map<number | undefined, string>();
  for (const index of columns.stack.keys()) {
    const [higher, lower] = arcsOf(index).map((ifIndex) => list.at(ifIndex));
    // Cisco gives its port channels the type of any virtual interface.
    const isChannel =
      higher?.type === PROPRIETARY_VIRTUAL && /^po(rt-?channel)?\d/i.test(higher.name);
    if (higher && (higher.type === IEEE_8023AD_LAG || (isChannel && lower?.type === ETHERNET))) {
      parents.set(lower?.index, higher.name);
    }
  }
  for (const [index, varbind] of columns.attachedTo) {
    const aggregate = list.at(numberOf(varbind));
    if (aggregate && aggregate.index !== Number(index)) parents.set(Number(index), aggregate.name);
  }
  return list.ports.map(({ index, name, alias, type, mac, speedBps }) => {
    return { index, name, alias, type, mac, speedBps, parent: parents.get(index) };
  });
}

import type { ArpEntry, PortAddress } from '@netverdict/proto';
import ipaddr from 'ipaddr.js';
import { indexesOf } from '../wire/column.ts';
import type { Cell } from '../wire/library.ts';
import { columnsOf, type Reader } from '../wire/reader.ts';
import { arcsOf, ipFromTypedArcs, ipOf, ipv4FromArcs, macOf, numberOf } from '../wire/values.ts';
import type { PortList } from './ports.ts';

/** The rows of a table, and whether some may be missing. */
export interface Rows<Row> {
  rows: Row[];
  partial: boolean;
}

const ADDRESSES = {
  ...columnsOf('1.3.6.1.2.1.4.20.1', { oldIfIndex: 2, mask: 3 }),
  ...columnsOf('1.3.6.1.2.1.4.34.1', { ifIndex: 3, type: 4, prefix: 5 }),
};
const ARP = {
  ...columnsOf('1.3.6.1.2.1.4.22.1', { oldMac: 2, oldType: 4 }),
  ...columnsOf('1.3.6.1.2.1.4.35.1', { mac: 4, type: 6 }),
};
const PREFIX_ENTRY = '1.3.6.1.2.1.4.32.1.';
const BROADCAST_ADDRESS = 3;
const INVALID_ENTRY = 2;

function lengthOfMask(mask: Cell | undefined): number | undefined {
  const text = ipOf(mask) ?? '';
  if (!ipaddr.IPv4.isValidFourPartDecimal(text)) return undefined;
  return ipaddr.IPv4.parse(text).prefixLengthFromSubnetMask() || undefined;
}

/** The pointer is to a row of the prefix table, whose index ends with the length. */
function lengthOfPrefix(pointer: Cell | undefined, ip: string): number | undefined {
  const oid = String(pointer?.value);
  const length = oid.startsWith(PREFIX_ENTRY) ? (arcsOf(oid).at(-1) ?? 0) : 0;
  return length > 0 && length <= (ip.includes(':') ? 128 : 32) ? length : undefined;
}

export async function readAddresses(reader: Reader, ports: PortList): Promise<Rows<PortAddress>> {
  const { columns, partial } = await reader.walk(ADDRESSES);
  const found = new Map<string, PortAddress>();
  const add = (ip: string, prefixLength: number | undefined, port: Cell | undefined): void => {
    if (ip === '0.0.0.0' || ip === '::') return;
    const known = found.get(ip);
    found.set(ip, {
      ip,
      prefixLength: known?.prefixLength ?? prefixLength,
      interface: known?.interface ?? ports.at(numberOf(port))?.name,
    });
  };
  for (const index of indexesOf(columns.oldIfIndex, columns.mask)) {
    const ip = ipv4FromArcs(arcsOf(index));
    if (ip) add(ip, lengthOfMask(columns.mask.get(index)), columns.oldIfIndex.get(index));
  }
  for (const index of indexesOf(columns.ifIndex, columns.prefix)) {
    const ip = ipFromTypedArcs(arcsOf(index));
    if (!ip || numberOf(columns.type.get(index)) === BROADCAST_ADDRESS) continue;
    add(ip, lengthOfPrefix(columns.prefix.get(index), ip), columns.ifIndex.get(index));
  }
  return { rows: [...found.values()], partial };
}

/** IPv4 and IPv6 neighbours, from the old table and the new. */
export async function readArp(reader: Reader, ports: PortList): Promise<Rows<ArpEntry>> {
  const { columns, partial } = await reader.walk(ARP);
  const found = new Map<string, ArpEntry>();
  const sources = [
    { macs: columns.oldMac, types: columns.oldType, ipIn: ipv4FromArcs },
    { macs: columns.mac, types: columns.type, ipIn: ipFromTypedArcs },
  ];
  for (const { macs, types, ipIn } of sources) {
    for (const [index, varbind] of macs) {
      const [ifIndex, ...address] = arcsOf(index);
      const ip = ipIn(address);
      const mac = macOf(varbind);
      if (!ip || !mac || numberOf(types.get(index)) === INVALID_ENTRY) continue;
      found.set(`${ifIndex} ${ip}`, { ip, mac, interface: ports.at(ifIndex)?.name });
    }
  }
  return { rows: [...found.values()], partial };
}

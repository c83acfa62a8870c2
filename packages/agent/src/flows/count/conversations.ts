import { copyAddress, formatIp } from '../packet/addresses.ts';
import { FLAG, KEY } from '../packet/packet.ts';
import { protocolName } from '../packet/services.ts';
import { largest } from './traffic.ts';
import { type FlowAmount, TrafficTable } from './traffic-table.ts';

/** An end is four words of address and a port. */
const PORT = 4;
const END_WORDS = 5;
const PROTOCOL = 2 * END_WORDS;
const NO_PORT = -1;

export interface Conversation {
  protocol: string;
  ends: { ip: string; port: number | null }[];
  packets: number;
  bytes: number;
}

/** Traffic between two addresses and ports, both directions together, whatever their VLAN tags. */
export class Conversations {
  private readonly table: TrafficTable;
  private readonly key = new Int32Array(PROTOCOL + 1);

  constructor(maxRows: number) {
    this.table = new TrafficTable(this.key.length, maxRows);
  }

  get overflow(): number {
    return this.table.overflow;
  }

  add(flow: Int32Array, at: number, amount: FlowAmount): void {
    if (!(amount.flags & FLAG.isIp)) return;
    const ports = flow[at + KEY.ports] as number;
    const hasPorts = amount.flags & FLAG.hasPorts;
    const sourceEnd = sourceComesFirst(flow, at) ? 0 : END_WORDS;
    const destinationEnd = END_WORDS - sourceEnd;
    copyAddress(flow, at + KEY.source, this.key, sourceEnd);
    copyAddress(flow, at + KEY.destination, this.key, destinationEnd);
    this.key[sourceEnd + PORT] = hasPorts ? ports >>> 16 : NO_PORT;
    this.key[destinationEnd + PORT] = hasPorts ? ports & 0xffff : NO_PORT;
    this.key[PROTOCOL] = amount.flags & FLAG.protocolMask;
    this.table.add(this.key, amount);
  }

  /** Those with the most bytes. */
  top(count: number): Conversation[] {
    const { table } = this;
    const { words } = table.rows;
    return largest(table.allRows(), count, (row) => table.amount(row, 'bytes')).map((row) => {
      const at = table.rows.keyAt(row);
      const ends = [at, at + END_WORDS].map((end) => {
        const port = words[end + PORT] as number;
        return { ip: formatIp(words, end), port: port === NO_PORT ? null : port };
      });
      const { packets, bytes } = table.traffic(row);
      return { protocol: protocolName(words[at + PROTOCOL] as number), ends, packets, bytes };
    });
  }
}

function sourceComesFirst(flow: Int32Array, at: number): boolean {
  for (let word = 0; word < 4; word++) {
    const source = (flow[at + KEY.source + word] as number) >>> 0;
    const destination = (flow[at + KEY.destination + word] as number) >>> 0;
    if (source !== destination) return source < destination;
  }
  const ports = flow[at + KEY.ports] as number;
  return ports >>> 16 <= (ports & 0xffff);
}

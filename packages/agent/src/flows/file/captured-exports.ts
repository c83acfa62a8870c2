import { type CounterOptions, FlowCounter } from '../count/flow-counter.ts';
import type { Counts } from '../count/traffic.ts';
import { ExportDecoder, scaled } from '../export/export-decoder.ts';
import type { Datagram, FlowRecord } from '../export/flow-record.ts';
import { formatIp } from '../packet/addresses.ts';
import type { Frame } from '../packet/frame.ts';
import { FLAG, KEY, type Packet, PROTOCOL } from '../packet/packet.ts';

const UDP_HEADER_BYTES = 8;
const MAX_STREAMS = 1_000;

/** The exports of one kind to one UDP port. */
export interface ExportStream
  extends Pick<
    Datagram,
    'protocol' | 'version' | 'flowRecords' | 'otherRecords' | 'setsWithoutTemplate'
  > {
  port: number;
  datagrams: number;
  /** As exported: not scaled, and without reverse counters. Null where records have none. */
  packets: number | null;
  octets: number | null;
}

type Sums = Pick<ExportStream, 'packets' | 'octets'>;

function plus(sum: number | null, amount: number | null | undefined): number | null {
  return amount === null || amount === undefined ? sum : (sum ?? 0) + amount;
}

/** Decodes the NetFlow, IPFIX and sFlow datagrams among captured frames, on any port. */
export class CapturedExports {
  /** Datagrams to a port with exports that were malformed, fragmented or cut by the snap length. */
  unreadable = 0;
  private readonly byPortAndKind = new Map<string, ExportStream>();
  private readonly ports = new Set<number>();
  private readonly decoder = new ExportDecoder((record) => this.addRecord(record));
  private readonly counter: FlowCounter;
  private sums: Sums = { packets: null, octets: null };

  constructor(options: CounterOptions) {
    this.counter = new FlowCounter(options);
  }

  get streams(): ExportStream[] {
    return [...this.byPortAndKind.values()];
  }

  add({ view, end }: Frame, { flags, key, transportAt }: Packet): void {
    const kind = flags & (FLAG.protocolMask | FLAG.hasPorts | FLAG.laterFragment);
    const payloadAt = transportAt + UDP_HEADER_BYTES;
    if (kind !== (PROTOCOL.udp | FLAG.hasPorts) || payloadAt > end) return;
    const port = view.getUint16(transportAt + 2);
    const payloadBytes = view.getUint16(transportAt + 4) - UDP_HEADER_BYTES;
    this.sums = { packets: null, octets: null };
    let datagram: Datagram | undefined;
    // Every export begins with a zero byte, which spares most other traffic the attempt.
    if (payloadBytes > 0 && payloadAt + payloadBytes <= end && view.getUint8(payloadAt) === 0) {
      const payload = new DataView(view.buffer, view.byteOffset + payloadAt, payloadBytes);
      datagram = this.decoder.decode(payload, formatIp(key, KEY.source));
    }
    if (datagram) this.addDatagram(port, datagram);
    else if (this.ports.has(port)) this.unreadable++;
  }

  /** The traffic that the exports describe, scaled by their sampling rates. */
  traffic(): Counts {
    return this.counter.closeWindow(0);
  }

  private addRecord(record: FlowRecord): void {
    const { packets, bytes } = scaled(record, 1);
    if (packets > 0 || bytes > 0) this.counter.add(record.packet.key, packets, bytes);
    if (record.isReverse) return;
    this.sums.packets = plus(this.sums.packets, record.packets);
    this.sums.octets = plus(this.sums.octets, record.bytes);
  }

  private addDatagram(port: number, datagram: Datagram): void {
    const { protocol, version } = datagram;
    const key = `${port} ${protocol} ${version}`;
    const before = this.byPortAndKind.get(key);
    if (before === undefined && this.byPortAndKind.size === MAX_STREAMS) return;
    this.ports.add(port);
    this.byPortAndKind.set(key, {
      protocol,
      version,
      port,
      datagrams: (before?.datagrams ?? 0) + 1,
      flowRecords: (before?.flowRecords ?? 0) + datagram.flowRecords,
      otherRecords: (before?.otherRecords ?? 0) + datagram.otherRecords,
      setsWithoutTemplate: (before?.setsWithoutTemplate ?? 0) + datagram.setsWithoutTemplate,
      packets: plus(this.sums.packets, before?.packets),
      octets: plus(this.sums.octets, before?.octets),
    });
  }
}

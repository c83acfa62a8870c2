import { carriesPorts, ETHER_TYPE, FLAG, IPV4_MAPPED, KEY, Packet } from '../packet/packet.ts';

/** One exported flow or sampled packet. Decoders overwrite one instance with the next. */
export class FlowRecord {
  readonly packet: Packet = new Packet();
  /** As exported, not scaled; undefined where the record has no such counter. */
  packets: number | undefined;
  bytes: number | undefined;
  /** One packet in this many was looked at; undefined where the exporter has not said. */
  samplingRate: number | undefined;
  durationMs = 0;
  /** The other direction of the record that came just before. */
  isReverse = false;

  reset(): void {
    this.packet.reset();
    this.packets = undefined;
    this.bytes = undefined;
    this.samplingRate = undefined;
    this.durationMs = 0;
    this.isReverse = false;
  }

  /** Completes the key once it has both addresses. `prefixLength` is that of the destination. */
  describeIp(
    protocol: number,
    sourcePort: number,
    destinationPort: number,
    prefixLength = 0,
  ): void {
    const { packet } = this;
    const { key } = packet;
    const isIpv4 = key[KEY.destination] === 0 && key[KEY.destination + 2] === IPV4_MAPPED;
    packet.etherType = isIpv4 ? ETHER_TYPE.ipv4 : ETHER_TYPE.ipv6;
    packet.flags = FLAG.isIp | FLAG.hasSource | (protocol & FLAG.protocolMask);
    if (isIpv4) packet.flags |= ipv4Audience(key[KEY.destination + 3] as number, prefixLength);
    else if ((key[KEY.destination] as number) >>> 24 === 0xff) packet.flags |= FLAG.multicast;
    const hasPorts = carriesPorts(protocol) && (sourcePort | destinationPort) !== 0;
    if (hasPorts) packet.flags |= FLAG.hasPorts;
    key[KEY.ports] = hasPorts ? (sourcePort << 16) | (destinationPort & 0xffff) : 0;
    packet.seal();
  }
}

function ipv4Audience(destination: number, prefixLength: number): number {
  if (destination >>> 28 === 0xe) return FLAG.multicast;
  const hostBits = prefixLength > 0 && prefixLength <= 30 ? -1 >>> prefixLength : -1;
  return (destination & hostBits) === hostBits ? FLAG.broadcast : 0;
}

export type RecordSink = (record: FlowRecord) => void;

/** What one export datagram held. */
export interface Datagram {
  protocol: 'netflow' | 'ipfix' | 'sflow';
  version: number;
  /** Tells apart the streams of one exporter, which are numbered separately. */
  domain: number;
  sequence: number;
  /** By how much the next datagram's sequence number should be higher. */
  sequenceStep: number;
  flowRecords: number;
  /** Options records and counter samples. */
  otherRecords: number;
  setsWithoutTemplate: number;
}

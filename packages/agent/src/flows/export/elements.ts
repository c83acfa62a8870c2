/** The information elements that are read, by their IANA numbers, which NetFlow v9 shares. */
export const ELEMENT = {
  ignored: 0,
  octets: 1,
  packets: 2,
  protocol: 4,
  sourcePort: 7,
  sourceIpv4: 8,
  destinationPort: 11,
  destinationIpv4: 12,
  destinationPrefixLength: 13,
  endUptimeMs: 21,
  startUptimeMs: 22,
  postOctets: 23,
  postPackets: 24,
  sourceIpv6: 27,
  destinationIpv6: 28,
  samplingInterval: 34,
  samplerId: 48,
  samplerRandomInterval: 50,
  totalOctets: 85,
  totalPackets: 86,
  startSeconds: 150,
  endSeconds: 151,
  startMs: 152,
  endMs: 153,
  startMicroseconds: 154,
  endMicroseconds: 155,
  startNanoseconds: 156,
  endNanoseconds: 157,
  durationMs: 161,
  initiatorOctets: 231,
  responderOctets: 232,
  initiatorPackets: 298,
  responderPackets: 299,
  selectorId: 302,
  samplingPacketInterval: 305,
  samplingPacketSpace: 306,
  samplingSize: 309,
  samplingPopulation: 310,
  frameSize: 312,
  frameSection: 315,
  /** Our own numbers for the reverse counters of RFC 5103, which are enterprise elements. */
  reverseOctets: 316,
  reversePackets: 317,
} as const;

export const LAST_STANDARD_ELEMENT: number = ELEMENT.frameSection;
export const VARIABLE_LENGTH = 0xffff;

export interface Template {
  isOptions: boolean;
  /** Pairs of element and length. */
  fields: Uint16Array;
  minRecordBytes: number;
}

/** Where each element of one data record lies. Of a repeated element the first counts. */
export class DataRecord {
  view: DataView = new DataView(new ArrayBuffer(0));
  private readonly offsets = new Uint16Array(ELEMENT.reversePackets + 1);
  private readonly lengths = new Uint16Array(ELEMENT.reversePackets + 1);

  /** Returns where the record ends, or undefined if it runs past `end`. */
  locate(view: DataView, start: number, end: number, { fields }: Template): number | undefined {
    this.view = view;
    this.lengths.fill(0);
    let at = start;
    for (let index = 0; index < fields.length; index += 2) {
      const element = fields[index] as number;
      let length = fields[index + 1] as number;
      if (length === VARIABLE_LENGTH) {
        if (at >= end) return undefined;
        length = view.getUint8(at++);
        if (length === 0xff) {
          if (at + 2 > end) return undefined;
          length = view.getUint16(at);
          at += 2;
        }
      }
      if (at + length > end) return undefined;
      if (this.lengths[element] === 0) {
        this.offsets[element] = at;
        this.lengths[element] = length;
      }
      at += length;
    }
    return at;
  }

  offset(element: number): number {
    return this.offsets[element] as number;
  }

  /** 0 for an element that the record lacks. */
  length(element: number): number {
    return this.lengths[element] as number;
  }

  /** An unsigned integer of any size up to eight bytes. */
  number(element: number): number | undefined {
    const length = this.length(element);
    if (length === 0 || length > 8) return undefined;
    let value = 0;
    const start = this.offset(element);
    for (let at = start; at < start + length; at++) value = value * 256 + this.view.getUint8(at);
    return value;
  }
}

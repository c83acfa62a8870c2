import { Frame } from '../packet/frame.ts';
import {
  DamagedCapture,
  type FrameSink,
  MAX_RECORD_BYTES,
  type RecordReader,
} from './record-reader.ts';

const FILE_HEADER_BYTES = 24;

interface Variant {
  ticksPerMs: number;
  recordHeaderBytes: number;
}

const VARIANTS: ReadonlyMap<number, Variant> = new Map([
  [0xa1b2c3d4, { ticksPerMs: 1e3, recordHeaderBytes: 16 }],
  [0xa1b23c4d, { ticksPerMs: 1e6, recordHeaderBytes: 16 }],
  // The "modified" format, which some home routers still write.
  [0xa1b2cd34, { ticksPerMs: 1e3, recordHeaderBytes: 24 }],
]);

/** The classic pcap format, in either byte order, with micro- or nanoseconds. */
export class PcapReader implements RecordReader {
  readonly linkTypes: Set<number> = new Set();
  readonly dropped = null;
  hasBegun = false;
  private readonly sink: FrameSink;
  private readonly variant: Variant;
  private readonly littleEndian: boolean;
  private readonly frame = new Frame();

  /** Undefined unless the first four bytes are those of a pcap file. */
  static open(start: DataView, sink: FrameSink): PcapReader | undefined {
    const littleEndian = VARIANTS.has(start.getUint32(0, true));
    const variant = VARIANTS.get(start.getUint32(0, littleEndian));
    return variant && new PcapReader(sink, variant, littleEndian);
  }

  private constructor(sink: FrameSink, variant: Variant, littleEndian: boolean) {
    this.sink = sink;
    this.variant = variant;
    this.littleEndian = littleEndian;
  }

  read(view: DataView, end: number): number {
    if (this.hasBegun) return this.readRecords(view, 0, end);
    if (end < FILE_HEADER_BYTES) return 0;
    // The upper half of the field tells of frame check sequences.
    this.frame.linkType = view.getUint32(20, this.littleEndian) & 0xffff;
    this.linkTypes.add(this.frame.linkType);
    this.hasBegun = true;
    return this.readRecords(view, FILE_HEADER_BYTES, end);
  }

  private readRecords(view: DataView, start: number, end: number): number {
    const { frame, sink, littleEndian } = this;
    const { ticksPerMs, recordHeaderBytes } = this.variant;
    frame.view = view;
    let at = start;
    while (at + recordHeaderBytes <= end) {
      const capturedBytes = view.getUint32(at + 8, littleEndian);
      const wireBytes = view.getUint32(at + 12, littleEndian);
      if (capturedBytes > MAX_RECORD_BYTES) {
        throw new DamagedCapture(`a packet claims to hold ${capturedBytes} bytes`, at);
      }
      // A disk that lost power can leave zeros where the last packets should be.
      if (capturedBytes === 0 && wireBytes === 0 && view.getFloat64(at) === 0) {
        throw new DamagedCapture('there are zeros in place of a packet', at);
      }
      const next = at + recordHeaderBytes + capturedBytes;
      if (next > end) break;
      const ticks = view.getUint32(at + 4, littleEndian);
      frame.timeMs = view.getUint32(at, littleEndian) * 1_000 + ticks / ticksPerMs;
      frame.wireBytes = wireBytes;
      frame.at = at + recordHeaderBytes;
      frame.end = next;
      sink.add(frame);
      at = next;
    }
    return at;
  }
}

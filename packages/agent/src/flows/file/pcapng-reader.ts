import { Frame } from '../packet/frame.ts';
import {
  DamagedCapture,
  type FrameSink,
  MAX_RECORD_BYTES,
  type RecordReader,
} from './record-reader.ts';

const BLOCK = {
  section: 0x0a0d0d0a,
  interface: 1,
  obsoletePacket: 2,
  simplePacket: 3,
  statistics: 5,
  enhancedPacket: 6,
} as const;
const OPTION = { timeResolution: 9, timeOffset: 14, cardDrops: 5, systemDrops: 7 } as const;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
/** The type and the length before the body, and the length again after it. */
const BLOCK_FRAMING_BYTES = 12;
const MAX_INTERFACES = 65_536;

interface CaptureInterface {
  linkType: number;
  snapBytes: number;
  ticksPerMs: number;
  offsetMs: number;
  dropped: number;
}

/** The pcapng format. Each section has a byte order and interfaces of its own. */
export class PcapngReader implements RecordReader {
  readonly linkTypes: Set<number> = new Set();
  dropped: number | null = null;
  hasBegun = false;
  private readonly sink: FrameSink;
  private readonly frame = new Frame();
  private interfaces: CaptureInterface[] = [];
  private littleEndian = true;
  private blockAt = 0;

  /** Undefined unless the first four bytes are those of a pcapng file. */
  static open(start: DataView, sink: FrameSink): PcapngReader | undefined {
    return start.getUint32(0) === BLOCK.section ? new PcapngReader(sink) : undefined;
  }

  private constructor(sink: FrameSink) {
    this.sink = sink;
  }

  read(view: DataView, end: number): number {
    this.frame.view = view;
    let at = 0;
    while (at + BLOCK_FRAMING_BYTES <= end) {
      this.blockAt = at;
      const type = this.uint32(at);
      if (type === BLOCK.section) this.readByteOrder(at + 8);
      const claimed = this.uint32(at + 4);
      if (claimed < BLOCK_FRAMING_BYTES || claimed > MAX_RECORD_BYTES) {
        this.fail(`a block claims to be ${claimed} bytes long`);
      }
      // Some writers leave the padding out of the length.
      const length = (claimed + 3) & ~3;
      if (at + length > end) break;
      const repeated = (this.uint32(at + length - 4) + 3) & ~3;
      if (repeated !== length) this.fail('the two lengths of a block differ');
      this.readBody(type, at + 8, at + length - 4);
      at += length;
    }
    return at;
  }

  private readByteOrder(at: number): void {
    this.littleEndian = this.frame.view.getUint32(at, true) === BYTE_ORDER_MAGIC;
    if (this.uint32(at) !== BYTE_ORDER_MAGIC) this.fail('a section has no byte-order mark');
  }

  private readBody(type: number, at: number, end: number): void {
    if (type === BLOCK.enhancedPacket || type === BLOCK.obsoletePacket) {
      this.readPacket(type, at, end);
    } else if (type === BLOCK.simplePacket) {
      this.readSimplePacket(at, end);
    } else if (type === BLOCK.interface) {
      this.readInterface(at, end);
    } else if (type === BLOCK.statistics) {
      this.readStatistics(at, end);
    } else if (type === BLOCK.section) {
      this.require(at + 16, end);
      if (this.uint16(at + 4) !== 1) this.fail(`pcapng version ${this.uint16(at + 4)} is unknown`);
      this.interfaces = [];
      this.hasBegun = true;
    }
  }

  private readInterface(at: number, end: number): void {
    this.require(at + 8, end);
    if (this.interfaces.length === MAX_INTERFACES) this.fail('there are too many interfaces');
    const { view } = this.frame;
    const resolutionAt = this.findOption(OPTION.timeResolution, 1, at + 8, end);
    const resolution = resolutionAt === undefined ? 6 : view.getUint8(resolutionAt);
    const ticksPerSecond = resolution & 0x80 ? 2 ** (resolution & 0x7f) : 10 ** resolution;
    this.linkTypes.add(this.uint16(at));
    this.interfaces.push({
      linkType: this.uint16(at),
      snapBytes: this.uint32(at + 4) || MAX_RECORD_BYTES,
      ticksPerMs: ticksPerSecond / 1_000,
      offsetMs: 1_000 * (this.int64Option(OPTION.timeOffset, at + 8, end) ?? 0),
      dropped: 0,
    });
  }

  private readPacket(type: number, at: number, end: number): void {
    this.require(at + 20, end);
    const source = this.interfaceOf(
      type === BLOCK.enhancedPacket ? this.uint32(at) : this.uint16(at),
    );
    const capturedBytes = this.uint32(at + 12);
    this.require(at + 20 + capturedBytes, end);
    const ticks = this.uint32(at + 4) * 2 ** 32 + this.uint32(at + 8);
    const frame = this.frame;
    frame.linkType = source.linkType;
    frame.timeMs = source.offsetMs + ticks / source.ticksPerMs;
    frame.wireBytes = this.uint32(at + 16);
    frame.at = at + 20;
    frame.end = at + 20 + capturedBytes;
    this.sink.add(frame);
  }

  private readSimplePacket(at: number, end: number): void {
    this.require(at + 4, end);
    const source = this.interfaceOf(0);
    const frame = this.frame;
    frame.linkType = source.linkType;
    frame.timeMs = Number.NaN;
    frame.wireBytes = this.uint32(at);
    frame.at = at + 4;
    frame.end = Math.min(end, at + 4 + Math.min(frame.wireBytes, source.snapBytes));
    this.sink.add(frame);
  }

  /** Each such block counts from the start of the capture. */
  private readStatistics(at: number, end: number): void {
    this.require(at + 12, end);
    const source = this.interfaces[this.uint32(at)];
    const byCard = this.int64Option(OPTION.cardDrops, at + 12, end);
    const bySystem = this.int64Option(OPTION.systemDrops, at + 12, end);
    if (source === undefined || (byCard ?? bySystem) === undefined) return;
    const dropped = Math.max(0, byCard ?? 0) + Math.max(0, bySystem ?? 0);
    this.dropped = (this.dropped ?? 0) + dropped - source.dropped;
    source.dropped = dropped;
  }

  /** Where the value of the option with that code and length begins. */
  private findOption(code: number, bytes: number, start: number, end: number): number | undefined {
    for (let at = start; at + 4 + bytes <= end; at += 4 + ((this.uint16(at + 2) + 3) & ~3)) {
      if (this.uint16(at) === code && this.uint16(at + 2) === bytes) return at + 4;
    }
    return undefined;
  }

  private int64Option(code: number, start: number, end: number): number | undefined {
    const at = this.findOption(code, 8, start, end);
    return at === undefined ? at : Number(this.frame.view.getBigInt64(at, this.littleEndian));
  }

  private interfaceOf(id: number): CaptureInterface {
    return (
      this.interfaces[id] ?? this.fail(`a packet is from interface ${id}, which is undeclared`)
    );
  }

  private require(neededEnd: number, end: number): void {
    if (neededEnd > end) this.fail('a block is too short for what it holds');
  }

  private fail(reason: string): never {
    throw new DamagedCapture(reason, this.blockAt);
  }

  private uint16(at: number): number {
    return this.frame.view.getUint16(at, this.littleEndian);
  }

  private uint32(at: number): number {
    return this.frame.view.getUint32(at, this.littleEndian);
  }
}

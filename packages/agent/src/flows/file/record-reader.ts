import type { Frame } from '../packet/frame.ts';

/** No record or block is believed to be larger. */
export const MAX_RECORD_BYTES = 16 << 20;

/** The bytes at `offset` in the current block make no sense, so nothing after them can be read. */
export class DamagedCapture extends Error {
  override readonly name = 'DamagedCapture';
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

export interface FrameSink {
  add(frame: Frame): void;
}

/** Reads one capture file format, a block of bytes at a time. */
export interface RecordReader {
  /** Those that the file has declared so far. */
  readonly linkTypes: ReadonlySet<number>;
  /** False until the header that opens the file is read. */
  readonly hasBegun: boolean;
  /** Packets that the capturing program lost, where the file says. */
  readonly dropped: number | null;
  /** Reads the whole records in the first `end` bytes, and returns how many bytes they take. */
  read(view: DataView, end: number): number;
}

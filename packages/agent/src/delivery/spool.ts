import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { decodeRecords, encodeRecord, type SpoolRecord } from './record-format.ts';

export const DEFAULT_SPOOL_BYTES = 256 * 1024 * 1024;
const MAX_SEGMENT_BYTES = 1024 * 1024;
/** What is kept in memory while the disk takes no more. */
const MAX_UNWRITTEN_BYTES = 16 * 1024 * 1024;

/** `<number>-<records acknowledged>.v1`: a rename moves the cursor, atomically and without space. */
const SEGMENT_NAME = /^(\d+)-(\d+)\.v1$/;

interface Segment {
  number: number;
  bytes: number;
  count: number;
  acknowledged: number;
  /** Held only for the oldest and the newest segment, and for those that are not on disk. */
  records?: SpoolRecord[];
  onDisk: boolean;
}

/** Records handed out by `peek`. */
export interface SpoolSlice {
  records: SpoolRecord[];
  /** Forgets them, now that JetStream has them. */
  acknowledge(): void;
}

/**
 * A bounded queue on disk that survives a killed process. When it is full the oldest records go,
 * and are counted.
 */
export class Spool {
  /** Records discarded since the start. */
  dropped = 0;
  /** Why the disk cannot be written, while that is so. */
  problem: string | undefined;

  readonly #directory: string;
  readonly #maxBytes: number;
  readonly #segmentBytes: number;
  readonly #segments: Segment[];
  /** A file from before the start may end in a torn record, so it is never appended to. */
  #writing: Segment | undefined;
  #lastNumber: number;

  constructor(directory: string, maxBytes: number = DEFAULT_SPOOL_BYTES) {
    this.#directory = directory;
    this.#maxBytes = maxBytes;
    this.#segmentBytes = Math.min(MAX_SEGMENT_BYTES, maxBytes / 8);
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    this.#segments = readdirSync(directory)
      .flatMap((name) => this.#recover(name))
      .sort((a, b) => a.number - b.number);
    this.#lastNumber = this.#segments.at(-1)?.number ?? 0;
  }

  push(record: SpoolRecord): void {
    const bytes = encodeRecord(record);
    const segment = this.#segmentWithRoom();
    segment.records?.push(record);
    segment.count++;
    segment.bytes += bytes.length;
    if (!segment.onDisk) return;
    try {
      appendFileSync(this.#path(segment), bytes, { mode: 0o600 });
      this.problem = undefined;
    } catch (error) {
      segment.onDisk = false;
      this.problem = `cannot write the spool: ${(error as Error).message}`;
    }
  }

  /** The oldest records that are not acknowledged, or undefined when there are none. */
  peek(maxRecords: number): SpoolSlice | undefined {
    for (let oldest = this.#segments[0]; oldest !== undefined; oldest = this.#segments[0]) {
      oldest.records ??= this.#read(oldest);
      const records = oldest.records.slice(oldest.acknowledged, oldest.acknowledged + maxRecords);
      const segment = oldest;
      if (records.length > 0) {
        return { records, acknowledge: (): void => this.#acknowledge(segment, records.length) };
      }
      if (segment === this.#writing && segment.onDisk) break;
      this.#discard(segment);
    }
    return undefined;
  }

  #acknowledge(segment: Segment, count: number): void {
    if (segment !== this.#segments[0]) return;
    const before = this.#path(segment);
    segment.acknowledged += count;
    try {
      renameSync(before, this.#path(segment));
    } catch {
      // The file is missing or stuck, so memory is all there is of this segment.
      segment.onDisk = false;
      removeQuietly(before);
    }
  }

  #segmentWithRoom(): Segment {
    const full = this.#writing;
    if (full !== undefined && full.bytes < this.#segmentBytes) return full;
    if (full?.onDisk && full !== this.#segments[0]) full.records = undefined;
    this.#makeRoom();
    const number = ++this.#lastNumber;
    this.#writing = { number, bytes: 0, count: 0, acknowledged: 0, records: [], onDisk: true };
    this.#segments.push(this.#writing);
    return this.#writing;
  }

  #makeRoom(): void {
    const shrink = (segments: Segment[], maxBytes: number): void => {
      let bytes = segments.reduce((sum, segment) => sum + segment.bytes, this.#segmentBytes);
      for (const segment of segments) {
        if (bytes <= maxBytes) return;
        bytes -= segment.bytes;
        this.#discard(segment);
      }
    };
    shrink([...this.#segments], this.#maxBytes);
    const unwritten = this.#segments.filter((segment) => !segment.onDisk);
    shrink(unwritten, MAX_UNWRITTEN_BYTES);
  }

  #discard(segment: Segment): void {
    this.dropped += Math.max(0, segment.count - segment.acknowledged);
    this.#segments.splice(this.#segments.indexOf(segment), 1);
    if (segment === this.#writing) this.#writing = undefined;
    removeQuietly(this.#path(segment));
  }

  #recover(name: string): Segment[] {
    const [, number, acknowledged] = SEGMENT_NAME.exec(name) ?? [];
    if (number === undefined) return [];
    const bytes = readFileSync(join(this.#directory, name));
    const position = { number: Number(number), acknowledged: Number(acknowledged) };
    return [{ ...position, bytes: bytes.length, count: decodeRecords(bytes).length, onDisk: true }];
  }

  /** What cannot be read is counted as dropped when its segment goes. */
  #read(segment: Segment): SpoolRecord[] {
    try {
      return decodeRecords(readFileSync(this.#path(segment)));
    } catch {
      return [];
    }
  }

  #path({ number, acknowledged }: Segment): string {
    return join(this.#directory, `${number}-${acknowledged}.v1`);
  }
}

/** A file that stays is sent again after a restart, which the message ids make harmless. */
function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {}
}

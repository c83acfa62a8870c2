// A frame is its end (6 bytes), its length in ms (4) and its number of columns (1), then rows.
// A row is a varint of its id and a flag, its seconds if the flag is set, two bits of tag for each
// column, and the values that the tags announce. Zero and unknown values take no further room.
import { viewOf } from '../bytes.ts';
import type { Column, ColumnPart, Frame, Row } from './frame.ts';

const HEADER_BYTES = 11;
const MAX_ROW_HEADER_BYTES = 9;
const MAX_CELL_BYTES = 9;
const ROUND_TO_UPPER_HALF = 0x8000;
const [EXACT_BYTES, ROUGH_BYTES] = [4, 2];
const FLOAT_MAX = 3e38;
/** Weights that differ by less than this share count as equal. */
const WEIGHT_TOLERANCE = 1e-6;

const [UNKNOWN, ZERO, VALUE, VALUE_AND_WEIGHT] = [0, 1, 2, 3];

/** Peaks and bands are only drawn, so the upper half of a float (within 0.4%) is enough. */
function isRough({ part }: Column): boolean {
  return part !== 'mean' && part !== 'level';
}

let scratch = new DataView(new ArrayBuffer(65_536));
const float = new DataView(new ArrayBuffer(4));

function writeVarint(start: number, number: number): number {
  let at = start;
  let rest = number;
  for (; rest > 127; rest >>>= 7) scratch.setUint8(at++, (rest & 127) | 128);
  scratch.setUint8(at, rest);
  return at + 1;
}

/** Writes a cell, and returns the tag that says how much of it counts. */
function writeExact(start: number, value: number, weight: number, seconds: number): number {
  const hasOwnWeight = Math.abs(weight - seconds) > WEIGHT_TOLERANCE * seconds;
  scratch.setFloat32(start, value);
  if (!hasOwnWeight) return value === 0 ? ZERO : VALUE;
  scratch.setFloat32(start + 4, weight);
  return VALUE_AND_WEIGHT;
}

function writeRough(start: number, value: number): number {
  float.setFloat32(0, value);
  scratch.setUint16(start, (float.getUint32(0) + ROUND_TO_UPPER_HALF) >>> 16);
  return value === 0 ? ZERO : VALUE;
}

/** `sizes` has the bytes of a value in each column, 0 to leave it out. Returns where the cells end. */
function writeCells(tagsAt: number, row: Row, sizes: readonly number[]): number {
  const { values, weights, seconds } = row;
  let at = tagsAt + ((sizes.length + 3) >> 2);
  let tags = 0;
  for (let index = 0; index < sizes.length; index++) {
    const size = sizes[index] as number;
    const value = index < values.length ? (values[index] as number) : Number.NaN;
    let tag = UNKNOWN;
    if (size > 0 && Math.abs(value) < FLOAT_MAX) {
      const weight = weights?.[index] ?? seconds;
      tag = size === ROUGH_BYTES ? writeRough(at, value) : writeExact(at, value, weight, seconds);
      if (tag !== ZERO) at += tag === VALUE ? size : 2 * size;
    }
    const shift = 2 * (index & 3);
    tags = (shift === 0 ? 0 : tags) | (tag << shift);
    scratch.setUint8(tagsAt + (index >> 2), tags);
  }
  return at;
}

/** Takes at most 255 columns, and a frame shorter than 49 days. */
export function encodeFrame(
  { fromMs, toMs, rows }: Frame,
  columns: readonly Column[],
  parts: readonly ColumnPart[],
): Buffer {
  const sizes = columns.map((column) => {
    if (!parts.includes(column.part)) return 0;
    return isRough(column) ? ROUGH_BYTES : EXACT_BYTES;
  });
  while (sizes.at(-1) === 0) sizes.pop();
  const room = HEADER_BYTES + rows.length * (MAX_ROW_HEADER_BYTES + sizes.length * MAX_CELL_BYTES);
  if (room > scratch.byteLength) scratch = new DataView(new ArrayBuffer(2 * room));

  let at = HEADER_BYTES;
  let seconds = Number.NaN;
  for (const row of rows) {
    const hasNewSeconds = Math.fround(row.seconds) !== seconds;
    at = writeVarint(at, 2 * row.id + Number(hasNewSeconds));
    if (hasNewSeconds) {
      seconds = Math.fround(row.seconds);
      scratch.setFloat32(at, seconds);
      at += 4;
    }
    at = writeCells(at, row, sizes);
  }
  const bytes = Buffer.allocUnsafe(at);
  bytes.set(new Uint8Array(scratch.buffer, 0, at));
  bytes.writeUIntBE(Math.round(toMs), 0, 6);
  bytes.writeUInt32BE(Math.round(toMs) - Math.round(fromMs), 6);
  bytes.writeUInt8(sizes.length, 10);
  return bytes;
}

class FrameReader {
  readonly #view: DataView;
  #at = HEADER_BYTES;

  constructor(bytes: Uint8Array) {
    this.#view = viewOf(bytes);
  }

  get hasMore(): boolean {
    return this.#at < this.#view.byteLength;
  }

  varint(): number {
    for (let number = 0, shift = 0; ; shift += 7) {
      const byte = this.#view.getUint8(this.#at++);
      number |= (byte & 127) << shift;
      if (byte < 128) return number;
    }
  }

  float(): number {
    this.#at += 4;
    return this.#view.getFloat32(this.#at - 4);
  }

  roughFloat(): number {
    float.setUint32(0, this.#view.getUint16(this.#at) << 16);
    this.#at += 2;
    return float.getFloat32(0);
  }

  cells(row: Row, count: number, columns: readonly Column[]): void {
    const tagsAt = this.#at;
    this.#at += Math.ceil(count / 4);
    for (let index = 0; index < count; index++) {
      const tag = (this.#view.getUint8(tagsAt + (index >> 2)) >> (2 * (index & 3))) & 3;
      if (tag === UNKNOWN || tag === ZERO) row.values.push(tag === ZERO ? 0 : Number.NaN);
      else row.values.push(isRough(columns[index] as Column) ? this.roughFloat() : this.float());
      if (tag !== VALUE_AND_WEIGHT) continue;
      row.weights ??= new Array<number>(count).fill(row.seconds);
      row.weights[index] = this.float();
    }
  }
}

/** Reads the header alone. */
export function spanOfFrame(bytes: Buffer): Pick<Frame, 'fromMs' | 'toMs'> {
  const toMs = bytes.readUIntBE(0, 6);
  return { fromMs: toMs - bytes.readUInt32BE(6), toMs };
}

/** A frame with more columns than the reader knows of yet has no rows. */
export function decodeFrame(bytes: Buffer, columns: readonly Column[], onlyId?: number): Frame {
  const count = bytes.readUInt8(10);
  const reader = new FrameReader(bytes);
  const rows: Row[] = [];
  let seconds = 0;
  while (reader.hasMore && count <= columns.length) {
    const head = reader.varint();
    if (head & 1) seconds = reader.float();
    const row: Row = { id: head >> 1, seconds, values: [], weights: undefined };
    reader.cells(row, count, columns);
    if (onlyId === undefined || row.id === onlyId) rows.push(row);
    if (row.id === onlyId) break;
  }
  return { ...spanOfFrame(bytes), rows };
}

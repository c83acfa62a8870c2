import { crc32 } from 'node:zlib';

/** One encoded batch on its way to JetStream. */
export interface SpoolRecord {
  /** The message id, by which JetStream drops a repeat. */
  id: string;
  shard: number;
  payload: Uint8Array;
}

/** Body length (4 bytes) and CRC-32 of the body (4). */
const FRAME_BYTES = 8;
/** The body starts with the shard (1 byte) and the length of the id (1). */
const BODY_HEADER_BYTES = 2;

export function encodeRecord({ id, shard, payload }: SpoolRecord): Buffer {
  const idBytes = Buffer.from(id);
  const frame = Buffer.alloc(FRAME_BYTES);
  const bytes = Buffer.concat([frame, Buffer.of(shard, idBytes.length), idBytes, payload]);
  const body = bytes.subarray(FRAME_BYTES);
  bytes.writeUInt32LE(body.length, 0);
  bytes.writeUInt32LE(crc32(body), 4);
  return bytes;
}

/** Reads up to the first torn or damaged record. */
export function decodeRecords(bytes: Buffer): SpoolRecord[] {
  const records: SpoolRecord[] = [];
  for (let offset = 0; offset + FRAME_BYTES + BODY_HEADER_BYTES <= bytes.length; ) {
    const length = bytes.readUInt32LE(offset);
    const body = bytes.subarray(offset + FRAME_BYTES, offset + FRAME_BYTES + length);
    const isWhole = length >= BODY_HEADER_BYTES && body.length === length;
    if (!isWhole || crc32(body) !== bytes.readUInt32LE(offset + 4)) break;
    const payloadStart = BODY_HEADER_BYTES + body.readUInt8(1);
    records.push({
      shard: body.readUInt8(0),
      id: body.toString('utf8', BODY_HEADER_BYTES, payloadStart),
      payload: body.subarray(payloadStart),
    });
    offset += FRAME_BYTES + length;
  }
  return records;
}

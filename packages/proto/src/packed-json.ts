import { gunzipSync, gzipSync } from 'node:zlib';

const COMPRESS_ABOVE_BYTES = 64 * 1024;
const MAX_EXPANDED_BYTES = 64 * 1024 * 1024;
const GZIP_FIRST_BYTE = 0x1f;

/** JSON, gzipped when large: an inventory or a big switch's tables exceed a message otherwise. */
export function packJson(value: unknown): Uint8Array {
  const json = Buffer.from(JSON.stringify(value));
  return json.length > COMPRESS_ABOVE_BYTES ? gzipSync(json) : json;
}

export function unpackJson<Value>(bytes: Uint8Array): Value {
  const isCompressed = bytes[0] === GZIP_FIRST_BYTE;
  const json = isCompressed ? gunzipSync(bytes, { maxOutputLength: MAX_EXPANDED_BYTES }) : bytes;
  return JSON.parse(new TextDecoder().decode(json));
}

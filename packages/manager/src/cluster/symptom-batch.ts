import { gunzipSync, gzipSync } from 'node:zlib';
import { FORMAT_VERSION } from '@netverdict/proto';
import type { Symptom } from '../pipeline/symptom.ts';

const COMPRESS_ABOVE_BYTES = 64 * 1024;
const MAX_EXPANDED_BYTES = 256 * 1024 * 1024;
const GZIP_FIRST_BYTE = 0x1f;

/** Who sent a batch. For one partition, later batches have a higher token or serial. */
export interface Origin {
  partition: string;
  token: number;
  serial: number;
}

/** One message on the symptom stream. */
export interface SymptomBatch {
  symptoms: Symptom[];
  origin?: Origin;
  /** Lets time pass. Ticks travel in the stream so that reading it again decides the same. */
  tick?: true;
}

/** JSON, compressed when large: the tables of a big switch exceed a NATS message otherwise. */
export function encodeSymptomBatch(batch: SymptomBatch): Uint8Array {
  const json = Buffer.from(JSON.stringify({ formatVersion: FORMAT_VERSION, ...batch }));
  return json.length > COMPRESS_ABOVE_BYTES ? gzipSync(json) : json;
}

export function decodeSymptomBatch(bytes: Uint8Array): SymptomBatch {
  const isCompressed = bytes[0] === GZIP_FIRST_BYTE;
  const json = isCompressed ? gunzipSync(bytes, { maxOutputLength: MAX_EXPANDED_BYTES }) : bytes;
  const batch = JSON.parse(new TextDecoder().decode(json));
  if (batch?.formatVersion !== FORMAT_VERSION || !Array.isArray(batch.symptoms)) {
    throw new Error(`not a symptom batch of format ${FORMAT_VERSION}`);
  }
  return batch;
}

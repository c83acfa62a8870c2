import { FORMAT_VERSION, packJson, unpackJson } from '@netverdict/proto';
import type { Symptom } from '../pipeline/symptom.ts';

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

export function encodeSymptomBatch(batch: SymptomBatch): Uint8Array {
  return packJson({ formatVersion: FORMAT_VERSION, ...batch });
}

export function decodeSymptomBatch(bytes: Uint8Array): SymptomBatch {
  const batch = unpackJson<SymptomBatch & { formatVersion: number }>(bytes);
  if (batch?.formatVersion !== FORMAT_VERSION || !Array.isArray(batch.symptoms)) {
    throw new Error(`not a symptom batch of format ${FORMAT_VERSION}`);
  }
  return batch;
}

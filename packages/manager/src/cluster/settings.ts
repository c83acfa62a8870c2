import { durationSchema } from '@netverdict/proto';
import { z } from 'zod';

const MIN_RETENTION_MS = 600_000;
const MAX_CHECKPOINT_MS = 3_600_000;

export interface Retention {
  age: number;
  mebibytes: number;
}

function retentionSchema(age: string, mebibytes: number): z.ZodPrefault<z.ZodType<Retention>> {
  return z
    .strictObject({
      age: durationSchema.refine((ms) => ms >= MIN_RETENTION_MS, 'at least 10m').prefault(age),
      mebibytes: z.int().min(8).max(10_000_000).default(mebibytes),
    })
    .prefault({});
}

export const streamSettingsSchema = z
  .strictObject({
    replicas: z.int().min(1).max(5).default(1).describe('3 on a JetStream cluster'),
    checkpointEvery: durationSchema
      .refine((ms) => ms >= 1_000 && ms <= MAX_CHECKPOINT_MS, 'expected between 1s and 1h')
      .prefault('5m')
      .describe('How often learned state is stored. A takeover reads the stream from there'),
    observations: retentionSchema('1d', 1024),
    symptoms: retentionSchema('1d', 256),
    incidents: retentionSchema('30d', 256),
  })
  .describe('JetStream. A stream drops its oldest messages at either of its limits');

export type StreamSettings = z.output<typeof streamSettingsSchema>;

import { durationSchema } from '@netverdict/proto';
import { z } from 'zod';
import { lifecycleShape } from './lifecycle/settings.ts';

export const alarmSettingsSchema = z.strictObject({
  ...lifecycleShape,
  notifyAnomalies: z
    .boolean()
    .default(false)
    .describe('Whether an anomaly that supports no other incident notifies people.'),
  history: z
    .strictObject({
      capacity: z.int().min(1).max(100_000).default(5_000).describe('The most that are kept.'),
      retention: durationSchema.prefault('90d').describe('How long each is kept.'),
    })
    .prefault({})
    .describe('Cleared incidents.'),
});

export type AlarmSettings = z.output<typeof alarmSettingsSchema>;

import { durationSchema } from '@netverdict/proto';
import { z } from 'zod';
import { namedList } from '../input/named-list.ts';
import { propagationSchema } from '../propagation/settings.ts';
import { sequencesShape } from '../sequences/sequence-rule.ts';
import { overloadSchema } from './intake/overload-queue.ts';
import { lifecycleShape } from './lifecycle/settings.ts';
import { filterSchema } from './muting/filters.ts';
import { maintenanceWindowSchema } from './muting/maintenance.ts';
import { logSchema } from './records/alarm-log.ts';

export const alarmSettingsSchema = z.strictObject({
  ...lifecycleShape,
  notifyAnomalies: z
    .boolean()
    .default(false)
    .describe('Whether an anomaly that supports no other incident notifies people.'),
  maintenance: namedList(maintenanceWindowSchema).describe('Recurring times that notify nobody.'),
  filters: namedList(filterSchema).describe('Alarms that open no incident.'),
  ...sequencesShape,
  propagation: propagationSchema.prefault({}).describe('Tracing of anomalous traffic.'),
  overload: overloadSchema.prefault({}).describe('What happens in a storm of alarms.'),
  log: logSchema.prefault({}).describe('The log of verdicts, findings and traps.'),
  history: z
    .strictObject({
      capacity: z.int().min(1).max(100_000).default(5_000).describe('The most that are kept.'),
      retention: durationSchema.prefault('90d').describe('How long each is kept.'),
    })
    .prefault({})
    .describe('Cleared incidents.'),
});

export type AlarmSettings = z.output<typeof alarmSettingsSchema>;

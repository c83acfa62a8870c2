import {
  credentialsSchema,
  flowOptionsSchema,
  pingOptionsSchema,
  snmpOptionsSchema,
} from '@netverdict/agent';
import { partSettingsSchema } from '@netverdict/manager';
import { z } from 'zod';
import { inventorySchema } from './inventory-schema.ts';

/** All of `netverdict.yaml`. Each part brings the schema of its own section. */
export const configSchema = z.strictObject({
  ...inventorySchema.shape,
  credentials: credentialsSchema.prefault({}),
  collectors: z
    .strictObject({
      ping: pingOptionsSchema.prefault({}),
      snmp: snmpOptionsSchema.prefault({}),
      flows: flowOptionsSchema.prefault({}),
    })
    .prefault({}),
  ...partSettingsSchema.shape,
});

/** For editors: what may be written, before defaults are filled in. */
export function configJsonSchema(): object {
  return z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
}

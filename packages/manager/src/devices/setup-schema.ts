import { nameSchema } from '@netverdict/proto';
import { z } from 'zod';

export const setupSchema = z.object({
  empty: z.boolean().describe('Nothing is watched but, by default, loopback'),
  canEdit: z.boolean(),
  reason: z.string().nullable().describe('What to do instead, if devices cannot be added here'),
  credentials: z.array(z.string()).describe('Names only'),
  added: z.array(z.string()).describe('The devices that were added here, and can be removed here'),
});

const snmpPort = z.int().min(1).max(65_535).optional();

const newDeviceSchema = z.strictObject({
  name: nameSchema.optional().describe('By default, the first address'),
  addresses: z.array(z.string().max(256)).min(1).max(16),
  site: nameSchema.optional(),
  snmp: nameSchema.optional().describe('The name of a credential; without it, ping only'),
  snmpPort,
});

export const newDevicesSchema = z.strictObject({
  devices: z.array(newDeviceSchema).min(1).max(5_000),
});

export const newCredentialSchema = z.strictObject({
  name: nameSchema,
  community: z
    .string()
    .max(255)
    .regex(/^\P{C}+$/u, 'expected printable text')
    .describe('SNMP v2c. No reply ever shows it'),
});

export const discoveryRequestSchema = z.strictObject({
  ranges: z.array(z.string().trim().max(64)).min(1).max(64).describe('CIDR or single addresses'),
  credentials: z.array(nameSchema).max(16).default([]).describe('Names, tried in this order'),
  snmpPort,
});

export const discoveryStatusSchema = z.object({
  state: z.enum(['idle', 'running', 'done', 'failed', 'cancelled']),
  ranges: z.array(z.string()),
  phase: z.enum(['ping', 'snmp']),
  share: z.number().describe('Of this phase, from 0 to 1'),
  problems: z.array(z.string()),
  devices: z.array(
    z.object({
      name: z.string(),
      addresses: z.array(z.string()),
      snmp: z.string().optional(),
      description: z.string().optional(),
      known: z.boolean().describe('It is watched already'),
    }),
  ),
});

export type SetupReply = z.output<typeof setupSchema>;
export type NewDevice = z.output<typeof newDeviceSchema>;
export type NewCredential = z.output<typeof newCredentialSchema>;
export type DiscoveryOrder = z.output<typeof discoveryRequestSchema>;
export type DiscoveryStatus = z.output<typeof discoveryStatusSchema>;

import { durationSchema, nameSchema } from '@netverdict/proto';
import { z } from 'zod';

const oidSchema = z
  .string()
  .trim()
  .max(512)
  .regex(/^\.?1\.\d(\.\d{1,9}){1,126}$/, 'expected a numeric OID, such as 1.3.6.1.2.1.6.9.0')
  .transform((oid) => oid.replace(/^\./, '').replace(/\.0+(?=\d)/g, '.'));

const metricSchema = z.strictObject({
  name: z
    .string()
    .regex(/^[a-z][A-Za-z0-9]{0,63}$/, 'expected letters and digits, such as inletCelsius')
    .refine((name) => !(name in Object.prototype), 'this name is reserved')
    .describe('The name under which rules read the value'),
  oid: oidSchema.describe('One object with its instance, or a table column'),
  label: oidSchema.optional().describe('A column with the same index that names the rows'),
  scale: z.number().default(1).describe('What to multiply the value by'),
  devices: z.array(nameSchema).optional().describe('Where to read it; by default everywhere'),
});

const economySchema = z.strictObject({
  enabled: z.boolean().default(false).describe('Skip interface counters while IP totals are calm'),
  devices: z.array(nameSchema).optional().describe('Which devices may; by default all'),
  sweepEvery: z.int().min(2).max(60).default(5).describe('Polls between full readings'),
  trial: durationSchema.prefault('1d').describe('How long a device is tested before admission'),
  profile: z
    .enum(['tolerant', 'paper'])
    .default('tolerant')
    .describe('Admission: within 1% on 99% of sweeps, or within 0.1% on every poll'),
  marginPercent: z.number().min(0).default(6).describe('Rise over the usual rate that is a surge'),
  marginPps: z.number().min(0).default(10).describe('The least rise that is a surge'),
});

/** The `collectors.snmp` section of the configuration. */
export const snmpOptionsSchema = z.strictObject({
  timeout: durationSchema
    .refine((timeoutMs) => timeoutMs >= 50 && timeoutMs <= 60_000, 'expected 50ms to 60s')
    .optional()
    .describe('Wait for one reply; by default a quarter of the interval, from 1s to 3s'),
  retries: z.int().min(0).max(10).default(2).describe('Further tries of an unanswered request'),
  valuesPerRequest: z.int().min(1).max(1_000).default(60).describe('Size of a GETBULK'),
  maxRows: z.int().min(1).max(1_000_000).default(50_000).describe('Rows read of one table'),
  maxOpenPolls: z.int().min(10).max(10_000).default(200).describe('Polls that read at one time'),
  slowEvery: z
    .int()
    .min(1)
    .max(10_000)
    .default(15)
    .describe('Polls between readings of neighbours, addresses and forwarding tables'),
  trapsPerSecond: z.number().positive().default(10).describe('Traps accepted from one device'),
  trapCredentials: z
    .array(nameSchema)
    .max(16)
    .default([])
    .describe("Credentials under which any listed device may send traps, besides the device's own"),
  metrics: z
    .array(metricSchema)
    .max(100)
    .refine(
      (metrics) => new Set(metrics.map(({ name }) => name)).size === metrics.length,
      'two metrics have the same name',
    )
    .default([])
    .describe('Further objects to read'),
  economy: economySchema.prefault({}).describe('Fewer requests to routers that count honestly'),
});

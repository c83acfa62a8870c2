import { isIP } from 'node:net';
import { DEFAULT_INTERVALS, durationSchema, InputError, nameSchema } from '@netverdict/proto';
import { DateTime, IANAZone } from 'luxon';
import { z } from 'zod';
import { HOST_NAME, parseListenAddress } from './listen-address.ts';

export const MAX_DEVICES = 100_000;
const MAX_TABLES = 100;
const MAX_AGENTS = 5_000;
const MAX_ADDRESSES_PER_DEVICE = 16;
const MAX_SEGMENTS_PER_AGENT = 64;
const MIN_INTERVAL_MS = 200;
const MAX_INTERVAL_MS = 86_400_000;

/** An IP address, which may carry a prefix length, or a host name. */
export const addressSchema = z
  .string()
  .trim()
  .transform((text) => {
    const bare = text.replace(/\/\d{1,3}$/, '');
    return isIP(bare) === 0 ? text : bare;
  })
  .refine((text) => isIP(text) !== 0 || HOST_NAME.test(text), {
    error: (issue): string =>
      /^[^:]+:\d+$/.test(String(issue.input))
        ? 'an address takes no port; give it as snmpPort'
        : 'expected an IP address or a host name',
  });

export function checkedAddress(text: string): string {
  const { data, error } = addressSchema.safeParse(text);
  if (error) throw new InputError(`${JSON.stringify(text)}: ${error.issues[0]?.message}`);
  return data;
}

const listenSchema = z.string().transform((text, context) => {
  const address = parseListenAddress(text);
  if (address === undefined) context.addIssue('expected HOST:PORT, such as 127.0.0.1:2055');
  return address ?? z.NEVER;
});

const captureSchema = z.strictObject({
  interface: nameSchema.describe('A network interface of the machine that the agent runs on'),
  segment: nameSchema.optional().describe("What verdicts call it; by default the interface's name"),
  filter: z.string().max(4_096).optional().describe('A BPF expression'),
});

const agentSchema = z.strictObject({
  name: nameSchema.refine((name) => !name.startsWith('@'), 'names with @ in front are reserved'),
  site: nameSchema.optional(),
  capture: z.array(captureSchema).max(MAX_SEGMENTS_PER_AGENT).default([]),
  flowExport: z
    .array(z.strictObject({ listen: listenSchema, segment: nameSchema }))
    .max(MAX_SEGMENTS_PER_AGENT)
    .default([])
    .describe('UDP ports on which NetFlow, IPFIX or sFlow arrives'),
  traps: listenSchema.optional().describe('Where SNMP traps and informs arrive, as HOST:PORT'),
});

export const deviceSchema = z.strictObject({
  name: nameSchema,
  site: nameSchema.optional(),
  address: z
    .union([addressSchema, z.array(addressSchema).min(1).max(MAX_ADDRESSES_PER_DEVICE)])
    .describe('One address or several. SNMP goes to the first'),
  snmp: nameSchema.optional().describe('The name of a credential; without it, ping only'),
  snmpPort: z.int().min(1).max(65_535).optional(),
  speeds: z
    .record(z.string(), z.number().positive())
    .optional()
    .describe("Port speeds in bit/s, where the device's own figure is wrong"),
  labels: z.record(nameSchema, z.string().max(1_024)).default({}),
});

const intervalSchema = durationSchema.refine(
  (milliseconds) => milliseconds >= MIN_INTERVAL_MS && milliseconds <= MAX_INTERVAL_MS,
  'an interval is between 200ms and 1d',
);

const siteSchema = z.strictObject({
  timeZone: z
    .string()
    .refine(IANAZone.isValidZone, 'expected a time zone such as Europe/Prague')
    .default('UTC'),
  holidays: z
    .array(
      z
        .string()
        .refine((text) => DateTime.fromFormat(text, 'yyyy-MM-dd').isValid, 'expected YYYY-MM-DD'),
    )
    .max(10_000)
    .default([]),
});

const tableSchema = z.strictObject({
  file: z.string(),
  site: nameSchema.optional().describe('For rows that name none'),
  snmp: nameSchema.optional().describe('For rows that name none'),
});

export const inventorySchema = z.strictObject({
  agents: z.array(agentSchema).max(MAX_AGENTS).default([]).describe('Without any, there is one'),
  devices: z.array(deviceSchema).max(MAX_DEVICES).default([]),
  inventory: z
    .array(z.union([z.string(), tableSchema]))
    .max(MAX_TABLES)
    .default([])
    .describe('CSV files with more devices, from a spreadsheet or NetBox'),
  sites: z.record(nameSchema, siteSchema).default({}).describe('Calendars, for learned baselines'),
  intervals: z
    .strictObject({
      ping: intervalSchema.default(DEFAULT_INTERVALS.pingMs),
      snmp: intervalSchema.default(DEFAULT_INTERVALS.snmpMs),
      flows: intervalSchema.default(DEFAULT_INTERVALS.flowsMs),
    })
    .prefault({}),
});

export type DeclaredInventory = Omit<z.output<typeof inventorySchema>, 'inventory'>;
export type DeclaredDevice = z.output<typeof deviceSchema>;

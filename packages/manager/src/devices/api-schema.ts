import { z } from 'zod';
import { LIVE_STATES } from '../correlation/device-states.ts';
import { valuesSchema } from '../history/api-schema.ts';

const measured = z.number().nullable();
const text = z.string().nullable();

const deviceRowSchema = z.object({
  name: z.string(),
  site: z.string(),
  addresses: z.array(z.string()),
  labels: z.record(z.string(), z.string()),
  state: z.enum(LIVE_STATES),
  since: text.describe('When an agent last saw its reachability change'),
  description: text,
  rttMs: measured,
  lossPercent: measured,
  cpuPercent: measured,
  memoryPercent: measured,
  uptimeSeconds: measured,
  disks: z.array(z.object({ name: z.string(), usedPercent: measured, sizeBytes: measured })),
  poll: z
    .object({
      status: z.enum(['pending', 'ok', 'timeout', 'refused', 'undecodable', 'local-error']),
      problem: text,
      since: text,
      quirks: z.array(z.string()),
    })
    .nullable()
    .describe('Null for a device that is only pinged'),
  silentAddresses: z.array(z.string()).describe('Those that do not answer while another does'),
  portsDown: z.int(),
});

export const deviceListSchema = z.object({
  devices: z.array(deviceRowSchema),
  total: z.int(),
  counts: z.record(z.enum(LIVE_STATES), z.int()).describe('Before the filter on state'),
  sites: z.array(z.string()),
});

const interfaceRowSchema = z.object({
  name: z.string(),
  alias: text,
  mac: text,
  addresses: z.array(z.string()),
  operStatus: text.describe('As IF-MIB names it: up, down, lowerLayerDown and so on'),
  adminStatus: text,
  speedBps: measured,
  values: valuesSchema,
});

export const deviceDetailSchema = z.object({
  device: deviceRowSchema,
  pings: z.array(
    z.object({
      agent: z.string(),
      reachable: z.boolean(),
      since: z.string(),
      values: valuesSchema,
    }),
  ),
  values: valuesSchema,
  interfaces: z.array(interfaceRowSchema),
  totalInterfaces: z.int(),
});

const loadShape = { speedBps: measured, inBps: measured, outBps: measured };

export const linkLoadsSchema = z.object({
  loads: z.array(
    z.object({
      link: z.string().describe('The id of a link of /topology'),
      device: z.string().describe('With `interface`, the end that was measured'),
      interface: z.string(),
      ...loadShape,
      utilizationPercent: measured,
    }),
  ),
});

export const addressMatchesSchema = z.object({
  matches: z.array(
    z.object({ site: z.string(), device: z.string(), interface: text, ...loadShape }),
  ),
});

const shareShape = { pps: z.number(), bps: z.number(), bytePercent: measured };

const segmentSchema = z.object({
  segment: z.string(),
  site: z.string(),
  agent: z.string(),
  at: text.describe('The end of the latest window'),
  stale: z.boolean().describe('No recent window, so no values'),
  values: valuesSchema,
  topHosts: z.array(z.object({ ip: text, mac: text, ...shareShape, broadcastPps: z.number() })),
  topServices: z.array(z.object({ service: z.string(), ...shareShape })),
  addressConflicts: z.array(z.object({ ip: z.string(), macs: z.array(z.string()) })),
});

export const segmentListSchema = z.object({ segments: z.array(segmentSchema), total: z.int() });

export const searchReplySchema = z.object({
  devices: z.array(
    z.object({ name: z.string(), site: z.string(), addresses: z.array(z.string()) }),
  ),
  totalDevices: z.int(),
  ports: z.array(
    z.object({
      site: z.string(),
      ip: text,
      mac: z.string(),
      device: z.string().describe('The switch'),
      interface: text,
      onAccessPort: z.boolean().describe('False: it is somewhere behind this port'),
    }),
  ),
});

export type DeviceRow = z.output<typeof deviceRowSchema>;
export type DeviceListReply = z.output<typeof deviceListSchema>;
export type DeviceDetailReply = z.output<typeof deviceDetailSchema>;
export type InterfaceRow = z.output<typeof interfaceRowSchema>;
export type LinkLoadsReply = z.output<typeof linkLoadsSchema>;
export type AddressMatchesReply = z.output<typeof addressMatchesSchema>;
export type SegmentRow = z.output<typeof segmentSchema>;
export type SegmentListReply = z.output<typeof segmentListSchema>;
export type SearchReply = z.output<typeof searchReplySchema>;

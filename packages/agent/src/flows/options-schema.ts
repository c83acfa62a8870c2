import { durationSchema } from '@netverdict/proto';
import { z } from 'zod';

const macSchema = z
  .string()
  .toLowerCase()
  .regex(/^[0-9a-f]{2}(:[0-9a-f]{2}){5}$/, 'expected a MAC address such as 02:00:5e:10:00:01');

export const flowOptionsSchema = z.strictObject({
  bufferMegabytes: z
    .int()
    .min(2)
    .max(1_024)
    .default(32)
    .describe('The kernel buffer of each captured interface. Raise it if packets are dropped'),
  promiscuous: z
    .boolean()
    .default(true)
    .describe('Also capture frames addressed to other hosts, as a mirror port needs'),
  maxRows: z
    .int()
    .min(100)
    .max(1_000_000)
    .default(10_000)
    .describe('The most rows in each table of hosts or services, per segment and window'),
  conflictMemory: durationSchema
    .pipe(z.number().min(2_000, 'at least 2s').max(3_600_000, 'at most 1h'))
    .prefault('2m')
    .describe('How long ARP and neighbour discovery claims are remembered'),
  conflictIgnoreMacs: z
    .array(macSchema)
    .max(256)
    .default([])
    .describe('MACs that may share an address, such as ARP proxies and load-balancing bonds'),
  defaultSamplingRate: z
    .int()
    .min(1)
    .max(16_777_216)
    .default(1)
    .describe('One packet in how many is sampled, for flow exporters that do not say'),
});

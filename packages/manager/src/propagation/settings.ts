import { durationSchema, nameSchema } from '@netverdict/proto';
import { z } from 'zod';

export const propagationSchema = z.strictObject({
  notify: z.boolean().default(false).describe('Whether a traced path notifies people by itself.'),
  quiet: durationSchema
    .optional()
    .describe('Anomalies closer in time than this belong together. By default 15 SNMP intervals.'),
  bridgeGaps: z
    .boolean()
    .default(true)
    .describe('Whether two pieces of a path are joined across one link that raised no alarm.'),
  q: z.number().gt(1).max(10).default(1.1).describe('The exponent of the score of a path.'),
  weights: z
    .array(z.strictObject({ from: nameSchema, to: nameSchema, weight: z.number().gt(0).max(1) }))
    .max(10_000)
    .default([])
    .describe('How likely anomalous traffic takes a link in this direction. By default learned.'),
});

export type PropagationSettings = z.output<typeof propagationSchema>;

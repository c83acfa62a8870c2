import { type Incident, SEVERITIES } from '@netverdict/proto';
import { z } from 'zod';

const text = z.string();
const time = z.string().describe('ISO 8601');

export const causeSchema = z.object({
  kind: text,
  device: text.optional(),
  interface: text.optional(),
  peer: z.object({ device: text, interface: text.optional() }).optional(),
  agent: text.optional(),
  segment: text.optional(),
  host: z.object({ mac: text.optional(), ip: text.optional(), vendor: text.optional() }).optional(),
  service: text.optional(),
});

const resolutionSchema = z.object({
  at: time,
  by: text,
  text,
  verdictRight: z.boolean().nullable(),
});

export const incidentSchema: z.ZodType<Incident, Incident> = z.object({
  id: text,
  state: z.enum(['open', 'cleared']),
  severity: z.enum(SEVERITIES),
  openedAt: time,
  updatedAt: time,
  clearedAt: time.nullable(),
  revision: z.int(),
  site: text,
  summary: text,
  cause: causeSchema,
  alternatives: z.array(causeSchema),
  affected: z.array(text),
  evidence: z.array(
    z.object({ type: text, at: time, text, details: z.record(text, z.unknown()).optional() }),
  ),
  advice: text,
  since: time,
  x733: z.object({
    eventType: z.enum([
      'communications',
      'qualityOfService',
      'processingError',
      'equipment',
      'environmental',
    ]),
    probableCause: text,
    specificProblem: text,
    managedObject: text,
    trend: z.enum(['moreSevere', 'noChange', 'lessSevere']),
  }),
  stale: z.boolean(),
  recovering: z.boolean(),
  flapping: z.boolean(),
  count: z.int(),
  foldedCount: z.int(),
  announced: z.boolean(),
  silencedBy: z.array(text),
  acknowledged: z.object({ at: time, by: text }).nullable(),
  owner: text.nullable(),
  comments: z.array(z.object({ id: text, at: time, by: text, text })),
  resolution: resolutionSchema.nullable(),
  mergedInto: text.nullable(),
  earlierFixes: z.array(
    resolutionSchema.extend({ incidentId: text, summary: text, samePlace: z.boolean() }),
  ),
  timeline: z.array(z.object({ at: time, type: text, text, by: text.optional() })),
});

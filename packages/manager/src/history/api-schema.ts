import { z } from 'zod';
import { timeSchema } from '../alarms/routes/incident-queries.ts';

export const RECORDED_TYPES = [
  'reachability',
  'availability',
  'device',
  'interface',
  'storage',
  'segment',
  'rmon-segment',
  'rmon-host',
  'custom',
] as const;

export const nameParameter = z.string().min(1).max(512);
export const valuesSchema = z
  .record(z.string(), z.number())
  .describe('The latest values by metric. Unknown and stale ones are absent');

export const rangeShape = {
  from: timeSchema.optional(),
  to: timeSchema.optional().describe('By default, now'),
};

export const pagingShape = {
  limit: z.coerce.number().int().min(1).max(1_000).default(100),
  offset: z.coerce.number().int().min(0).default(0),
};

export const seriesQuerySchema = z.strictObject({
  type: z.enum(RECORDED_TYPES),
  device: nameParameter.optional(),
  segment: nameParameter.optional(),
  interface: nameParameter.optional(),
  name: nameParameter
    .optional()
    .describe('A mount point or row; or the agent that pings or captures, by default the first'),
  metrics: z.string().min(1).max(1_024).describe('Names with commas between, such as inBps,outBps'),
  ...rangeShape,
  points: z.coerce.number().int().min(10).max(2_000).default(300).describe('About how many'),
});

const pointSchema = z.object({
  timeMs: z.number(),
  value: z.number().nullable().describe('The mean. Null marks a gap: draw no line across it'),
  max: z.number().nullable(),
  low: z.number().nullable().describe('The band that the detector expected'),
  high: z.number().nullable(),
});

const anomalySpanSchema = z.object({
  fromMs: z.number(),
  toMs: z.number().nullable().describe('Null while it lasts'),
  summary: z.string(),
});

export const seriesReplySchema = z.object({
  fromMs: z.number(),
  toMs: z.number(),
  recorded: z.array(z.string()).describe('All metrics that such a resource has here'),
  series: z.array(
    z.object({
      metric: z.string(),
      points: z.array(pointSchema),
      anomalies: z.array(anomalySpanSchema),
    }),
  ),
});

export type RecordedType = (typeof RECORDED_TYPES)[number];
export type SeriesQuery = z.output<typeof seriesQuerySchema>;
export type SeriesReply = z.output<typeof seriesReplySchema>;
export type SeriesPoint = z.output<typeof pointSchema>;

import { nameSchema } from '@netverdict/proto';
import { IANAZone } from 'luxon';
import { z } from 'zod';
import { timeSchema } from '../alarms/routes/incident-queries.ts';
import { nameParameter } from '../history/api-schema.ts';

export const REPORT_MODES = ['hour', 'day', 'week', 'month', 'total'] as const;

const measured = z.number().nullable();
const percent = z.coerce.number().min(0).max(100);

export const timeZoneSchema = z
  .string()
  .max(64)
  .refine(IANAZone.isValidZone, 'expected a time zone such as Europe/Prague');

export const thresholdsSchema = z.strictObject({
  utilizationWarning: percent.describe('Flags this percentage or more; by default 80'),
  utilizationCritical: percent.describe('By default 90'),
  availability: percent.describe('Flags less than this percentage; by default 99.9'),
  downCount: z.coerce.number().int().min(1).describe('Flags this many or more; by default 1'),
});

const summaryRowSchema = z.object({
  site: z.string(),
  device: z.string(),
  interface: z.string().nullable().describe("The job's, or else the device's busiest"),
  utilizationPercent: measured,
  availabilityPercent: measured.describe('Running time by sysUpTime; null without SNMP'),
  downCount: measured,
  reachablePercent: measured.describe('By ping'),
  coveragePercent: z.number().describe('The share of the range that was observed'),
  level: z.enum(['critical', 'warning', 'ok', 'unknown']),
  flags: z.array(z.enum(['utilization', 'availability', 'downCount'])),
});

export const summaryReportSchema = z.object({
  from: z.string(),
  to: z.string(),
  thresholds: thresholdsSchema,
  rows: z.array(summaryRowSchema).describe('Flagged rows first'),
  total: z.int(),
});

export const specificReportSchema = z.object({
  from: z.string(),
  to: z.string(),
  site: z.string(),
  device: z.string(),
  interface: z.string().nullable(),
  mode: z.enum(REPORT_MODES),
  timeZone: z.string(),
  notes: z.array(z.string()),
  items: z.array(
    z.object({
      name: z.string(),
      code: z.int().nullable(),
      title: z.string(),
      unit: z.enum(['percent', 'octets/s', 'packets/s', 'count']),
    }),
  ),
  rows: z.array(
    z.object({
      period: z.string().describe('07:00, 2026-01-05, 2026-W02, 2026-01 or total'),
      values: z.record(z.string(), measured).describe('By item name; null is unknown'),
    }),
  ),
});

const targetSchema = z.strictObject({ device: nameSchema, interface: nameParameter.optional() });

export const jobSchema = z.strictObject({
  id: nameSchema,
  targets: z.array(targetSchema).min(1).max(200),
  start: timeSchema,
  end: timeSchema,
  intervalSeconds: z.int().min(60).max(14_400).default(1_800),
  timeZone: timeZoneSchema.optional().describe("By default, that of each device's site"),
  thresholds: thresholdsSchema.partial().default({}),
});

export const jobReplySchema = z.object({
  ...jobSchema.shape,
  state: z.enum(['waiting', 'collecting', 'finished']),
  warnings: z.array(z.string()),
});

export const jobListSchema = z.object({ jobs: z.array(jobReplySchema) });

export type ReportMode = (typeof REPORT_MODES)[number];
export type ReportThresholds = z.output<typeof thresholdsSchema>;
export type ReportTarget = z.output<typeof targetSchema>;
export type SummaryRow = z.output<typeof summaryRowSchema>;
export type SummaryReport = z.output<typeof summaryReportSchema>;
export type SpecificReport = z.output<typeof specificReportSchema>;
export type ReportJob = z.output<typeof jobSchema>;
export type ReportJobReply = z.output<typeof jobReplySchema>;
export type ReportJobListReply = z.output<typeof jobListSchema>;

import {
  canonicalAddress,
  matcherSchema,
  type RuleSettings,
  ruleSettingsSchema,
  scenarioSchema,
} from '@netverdict/manager';
import { nameSchema, SEVERITIES } from '@netverdict/proto';
import { z } from 'zod';

const MAX_CASES = 1_000;

const seconds = z.number().min(0);
const address = z.string().overwrite(canonicalAddress);
const texts = z.union([z.string().transform((text) => [text]), z.array(z.string())]);
/** A time in seconds, or the earliest and the latest. */
const when = z.union([seconds.transform((at) => [at, at]), z.tuple([seconds, seconds])]);

/** What a device's SNMP agent would say of its surroundings. */
const factsSchema = z.strictObject({
  routes: z.boolean().optional(),
  addresses: z.array(z.strictObject({ ip: address, interface: nameSchema.optional() })).default([]),
  arp: z.array(z.strictObject({ ip: address, mac: address })).default([]),
  forwarding: z.array(z.strictObject({ mac: address, interface: nameSchema })).default([]),
});

const answerSchema = z.strictObject({
  /** The relation, and as many of its given arguments as matter. */
  to: z.array(z.string()).min(1),
  rows: z.array(z.record(z.string(), z.union([z.number(), z.string()]))),
});

/** Null says that the field must be absent. */
const orAbsent = <Schema extends z.ZodType>(schema: Schema): z.ZodOptional<z.ZodNullable<Schema>> =>
  schema.nullable().optional();

const name = orAbsent(z.string());

const incidentSchema = z.strictObject({
  cause: z.strictObject({
    kind: z.string(),
    device: name,
    interface: name,
    segment: name,
    service: name,
    agent: name,
    peer: orAbsent(z.strictObject({ device: name, interface: name })),
    host: orAbsent(z.strictObject({ mac: orAbsent(address), ip: orAbsent(address), vendor: name })),
  }),
  state: z.enum(['open', 'cleared']).optional(),
  severity: z.enum(SEVERITIES).optional(),
  affected: z.array(z.string()).optional(),
  openedAt: when.optional(),
  clearedAt: when.optional(),
  summary: texts.optional(),
  advice: texts.optional(),
  evidence: texts.optional(),
});
export type ExpectedIncident = z.infer<typeof incidentSchema>;

const notificationSchema = z.strictObject({
  event: z.enum(['opened', 'updated', 'cleared']),
  receiver: nameSchema.optional(),
  kind: z.string().optional(),
  severity: z.enum(SEVERITIES).optional(),
  at: when.optional(),
});
export type ExpectedNotification = z.infer<typeof notificationSchema>;

const runSchema = z.strictObject({
  name: z.string().min(1),
  scenario: scenarioSchema,
  facts: z.record(nameSchema, factsSchema).default({}),
  answers: z.array(answerSchema).default([]),
  silences: z
    .array(z.strictObject({ from: seconds.default(0), until: seconds, match: matcherSchema }))
    .default([]),
  expect: z
    .strictObject({
      incidents: z.array(incidentSchema).optional(),
      notifications: z.array(notificationSchema).optional(),
    })
    .refine(
      ({ incidents, notifications }) => incidents !== undefined || notifications !== undefined,
      'expect "incidents" or "notifications"; an empty list expects none',
    ),
});
export type RuleCase = z.infer<typeof runSchema>;

interface CaseFile {
  config?: string;
  rules?: RuleSettings;
  tests: (RuleCase & Pick<RuleSettings, 'overrides'>)[];
}

const caseSchema = runSchema.extend({ overrides: ruleSettingsSchema.shape.overrides });

export const caseFileSchema: z.ZodType<CaseFile> = z.strictObject({
  /** A configuration file, relative to this one. */
  config: z.string().min(1).optional(),
  /** Takes the place of the configuration's `rules`. */
  rules: ruleSettingsSchema.optional(),
  /** Ignored: a place for YAML anchors. */
  shared: z.unknown().optional(),
  tests: z.array(caseSchema).min(1).max(MAX_CASES),
});

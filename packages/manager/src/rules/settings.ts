import { nameSchema, SEVERITIES } from '@netverdict/proto';
import { z } from 'zod';
import { canonicalAddress, isIp, parseMac } from '../topology/addresses.ts';
import { persistenceSchema, spanSchema } from './span.ts';

export const ruleNameSchema = z
  .string()
  .regex(/^[a-z][a-z0-9-]{0,63}$/, 'expected up to 64 lower-case letters, digits and "-"');

export const identifierSchema = z
  .string()
  .regex(/^[A-Za-z]\w{0,63}$/, 'expected up to 64 letters, digits and "_", starting with a letter');

/** One value or a list of them, read as a list. */
export function oneOrMore<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.union([item.transform((value) => [value]), z.array(item).min(1)]);
}

/** What an override or a profile may change in a rule or a diagnosis. */
export const tuningShape = {
  enabled: z.boolean().optional().describe('Switches the rule on or off.'),
  limits: z.record(identifierSchema, z.number()).optional().describe('New values of its limits.'),
  for: persistenceSchema.optional().describe('How long its condition must hold.'),
  clearFor: spanSchema.optional().describe('How long it must be over before it clears.'),
  severity: z.enum(SEVERITIES).optional().describe('The severity of its verdicts.'),
};

export const tuningSchema = z.strictObject(tuningShape);
export type Tuning = z.infer<typeof tuningSchema>;

export const overrideSchema = z.strictObject({
  rule: oneOrMore(ruleNameSchema).optional().describe('Rules or diagnoses; all if left out.'),
  site: oneOrMore(nameSchema).optional().describe('Only at these sites.'),
  device: oneOrMore(nameSchema).optional().describe('Only on these devices.'),
  labels: z
    .record(z.string(), z.string())
    .optional()
    .describe('Only on devices with all of these.'),
  interface: oneOrMore(nameSchema).optional().describe('Only on ports of these names.'),
  segment: oneOrMore(nameSchema).optional().describe('Only on these segments.'),
  profile: ruleNameSchema.optional().describe('A named set of values, such as `classic`.'),
  ...tuningShape,
});
export type Override = z.infer<typeof overrideSchema>;

const addressSchema = z
  .string()
  .refine((text) => isIp(text) || parseMac(text) !== undefined, 'expected an IP or MAC address')
  .transform(canonicalAddress);

export const ruleSettingsSchema = z.strictObject({
  files: oneOrMore(z.string().min(1))
    .default([])
    .describe('Rule files of your own. A rule in one replaces the built-in rule of its name.'),
  overrides: z.array(overrideSchema).default([]).describe('Applied in order: the last one wins.'),
  gateways: z
    .array(addressSchema)
    .default([])
    .describe('IP or MAC addresses of routers that SNMP does not reveal.'),
});
export type RuleSettings = z.infer<typeof ruleSettingsSchema>;

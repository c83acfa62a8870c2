import { durationSchema, nameSchema, SEVERITIES } from '@netverdict/proto';
import { z } from 'zod';
import { placeShape, type Subject } from '../alarms/muting/matcher.ts';
import { namedList } from '../input/named-list.ts';
import type { Catalog } from '../pipeline/catalog.ts';

type Located = Pick<Subject, 'site' | 'cause'>;

const SCOPE = /^(none|site|device|interface|peer|segment|label:.+)$/;

const stepSchema = z.strictObject({
  alarm: nameSchema
    .refine((kind) => !kind.includes('*'), 'name one kind of alarm, without *')
    .describe('A kind of verdict such as link-down, or finding:NAME, or trap:NAME.'),
  count: z.int().min(1).max(100).default(1).describe('How often it must come.'),
  ...placeShape,
});

const ruleShape = z.strictObject({
  name: nameSchema,
  steps: z.array(stepSchema).min(1).max(10).describe('The alarms to wait for.'),
  scope: z
    .string()
    .regex(SCOPE, 'expected none, site, device, interface, peer, segment or label:NAME')
    .default('device')
    .describe('What all the alarms must share.'),
  within: durationSchema.optional().describe('The longest time from the first to the last.'),
  ordered: z.boolean().default(true).describe('Whether the steps must come in this order.'),
  distinctDevices: z.boolean().default(false).describe('Whether a device counts only once.'),
  hold: durationSchema.optional().describe('How long to wait for a larger rule to match.'),
  clearAfter: durationSchema
    .prefault('5m')
    .describe('How long a match lasts if it holds traps or transients, which have no clear.'),
  fault: z
    .strictObject({
      kind: nameSchema.optional().describe("By default, the rule's name."),
      severity: z.enum(SEVERITIES).default('major'),
      summary: z.string().trim().min(1).max(500),
      advice: z.string().trim().max(2_000).default(''),
    })
    .optional()
    .describe('The verdict that a match gives.'),
  hide: z.boolean().default(false).describe('Instead of a fault: the alarm opens no incident.'),
});

export type SequenceRule = z.output<typeof ruleShape>;

export function alarmsNeeded(rule: SequenceRule): number {
  return rule.steps.reduce((sum, { count }) => sum + count, 0);
}

const ruleSchema = ruleShape.superRefine((rule, context) => {
  const refuse = (key: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [key], message });
  const isSingle = alarmsNeeded(rule) === 1;
  if (rule.hide === (rule.fault !== undefined)) refuse('fault', 'give either fault or hide: true');
  if (rule.hide && !isSingle) refuse('steps', 'a rule that hides has one step with a count of 1');
  if (!isSingle && !rule.within) refuse('within', 'several alarms need a time, such as 50s');
  if (rule.distinctDevices && !isSingle && ['device', 'interface'].includes(rule.scope)) {
    refuse('scope', 'distinctDevices needs a scope wider than one device, such as site or peer');
  }
});

export const sequencesShape = {
  sequences: namedList(ruleSchema).describe('Rules that name a fault from a run of alarms.'),
  supersedeSequences: z
    .boolean()
    .default(true)
    .describe("Whether a match that is part of a larger one shows under that one's incident."),
};

export type SequenceSettings = z.output<z.ZodObject<typeof sequencesShape>>;

/** What alarms in one scope share, or undefined if this alarm has no such thing. */
export function scopeOf(scope: string, subject: Located, catalog?: Catalog): string[] | undefined {
  const parts = scopeParts(scope, subject, catalog);
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

function scopeParts(
  scope: string,
  { site, cause }: Located,
  catalog: Catalog | undefined,
): (string | undefined)[] {
  switch (scope) {
    case 'none':
      return [];
    case 'site':
      return [site];
    case 'device':
      return [cause.device];
    case 'interface':
      return [cause.device, cause.interface];
    case 'peer':
      return [cause.peer?.device];
    case 'segment':
      return [site, cause.segment];
    default: {
      const labels = catalog?.devices.get(cause.device ?? '')?.labels ?? {};
      const name = scope.slice('label:'.length);
      return [Object.hasOwn(labels, name) ? labels[name] : undefined];
    }
  }
}

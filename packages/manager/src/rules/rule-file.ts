import { durationSchema, SEVERITIES } from '@netverdict/proto';
import { z } from 'zod';
import { compileExpression, type Expression } from './expression/expression.ts';
import { compileTemplate } from './expression/template.ts';
import {
  identifierSchema,
  oneOrMore,
  overrideSchema,
  ruleNameSchema,
  tuningSchema,
} from './settings.ts';
import { memorySchema, persistenceSchema, spanSchema } from './span.ts';

const MAX_RULES_PER_FILE = 1_000;
const MAX_STEPS = 100;
const DAY_MS = 86_400_000;

/** Turns what a compiler throws into a problem at that place in the file. */
function compiled<Source, Result>(
  source: z.ZodType<Source>,
  compile: (text: Source) => Result,
): z.ZodType<Result> {
  return source.transform((text, context) => {
    try {
      return compile(text);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as Error).message });
      return z.NEVER;
    }
  });
}

export interface Ask {
  predicate: string;
  /** Gives the list of arguments. */
  given: Expression;
}

function compileAsk(text: string): Ask {
  const [, predicate, given] = /^([a-z][a-z0-9-]*)\((.+)\)$/s.exec(text.trim()) ?? [];
  if (predicate === undefined)
    throw new Error("expected a question such as top-host(segment, 'bytes')");
  return { predicate, given: compileExpression(`[${given}]`) };
}

const expression = compiled(z.string(), compileExpression);
const condition = expression.refine(
  ({ isAmount }) => !isAmount,
  'expected a condition, such as cpuPercent > 90',
);
const template = compiled(z.union([z.string(), z.array(z.string()).min(1)]), compileTemplate);
const definitions = z.record(identifierSchema, expression).default({});

const causeShape = {
  kind: ruleNameSchema,
  device: expression.optional(),
  interface: expression.optional(),
  segment: expression.optional(),
  /** Gives a map with `device` and `interface`. */
  peer: expression.optional(),
  /** Gives a map with `mac`, `ip` and `vendor`. */
  host: expression.optional(),
  service: expression.optional(),
};
const causeSchema = z.strictObject(causeShape);
export type CauseSpec = z.infer<typeof causeSchema>;

const conclusionSchema = z.strictObject({
  ...causeShape,
  severity: z.enum(SEVERITIES).optional(),
  summary: template,
  advice: template,
  affected: expression.optional(),
  alternative: causeSchema.extend({ if: condition.optional() }).optional(),
  /** Conclusions of one site that agree on this are one fault. */
  sameAs: expression.optional(),
  /** Of those, the one with the highest rank speaks. */
  rank: expression.optional(),
  /** True when something is still unknown, so that it is worth asking again soon. */
  partial: condition.optional(),
  supporting: z.boolean().default(false),
});
export type Conclusion = z.infer<typeof conclusionSchema>;

const stepSchema = z
  .strictObject({
    name: z.string().max(64).optional(),
    if: condition.optional(),
    ask: compiled(z.string(), compileAsk).optional(),
    as: identifierSchema.optional(),
    timeout: durationSchema.pipe(z.number().min(100).max(120_000)).optional(),
    let: definitions,
    note: template.optional(),
    /** Gives facts that are added to the evidence. */
    cite: expression.optional(),
    assert: ruleNameSchema.optional(),
    /** Gives the seconds after which to start again. */
    wait: expression.optional(),
    /** Why there is no fault. */
    stop: z.string().optional(),
    conclude: conclusionSchema.optional(),
  })
  .refine((step) => (step.ask === undefined) === (step.as === undefined), {
    message: '"ask" and "as" go together: "as" names the rows of the answer',
  })
  .refine((step) => [step.wait, step.stop, step.conclude].filter(Boolean).length <= 1, {
    message: 'a step has only one of "wait", "stop" and "conclude"',
  });
export type Step = z.infer<typeof stepSchema>;

const commonShape = {
  name: ruleNameSchema,
  description: z.string().max(500).default(''),
  enabled: z.boolean().default(true),
  limits: z.record(identifierSchema, z.number()).default({}),
  profiles: z.record(ruleNameSchema, tuningSchema).default({}),
};

const learningSchema = z
  .strictObject({
    value: expression,
    window: z.int().min(2).max(1_000).default(30),
    minimum: z.int().min(1).default(7),
    every: spanSchema.default({ samples: 12 }),
    byHour: z.boolean().default(false),
    sigmas: z.number().positive().default(3),
    /** The least standard deviation, in the value's unit. */
    leastDeviation: z.number().min(0).default(0.001),
    adoptAfter: durationSchema.default(DAY_MS),
  })
  .refine(({ minimum, window }) => minimum <= window, '"minimum" cannot exceed "window"');
export type Learning = z.infer<typeof learningSchema>;

const gatherSchema = z.strictObject({
  on: z.string(),
  by: identifierSchema,
  samePort: z.boolean().default(false),
});
export type Gather = z.infer<typeof gatherSchema>;

const ruleSchema = z.strictObject({
  ...commonShape,
  on: oneOrMore(z.string().min(1)),
  /** Names of sample values that this version does not list. */
  reads: z.array(identifierSchema).default([]),
  let: definitions,
  learn: learningSchema.optional(),
  after: condition.optional(),
  when: condition,
  for: persistenceSchema.default({ hits: { samples: 3 } }),
  until: condition.optional(),
  clearFor: spanSchema.optional(),
  highWater: expression.optional(),
  rearm: spanSchema.optional(),
  remember: memorySchema.default({ samples: 3 }),
  gather: z.record(identifierSchema, gatherSchema).default({}),
  severity: z.enum(SEVERITIES).default('warning'),
  conclude: conclusionSchema.optional(),
});
export type RuleSpec = z.infer<typeof ruleSchema>;

export const CASE_FIELDS = ['device', 'interface', 'segment', 'instance'] as const;
export const DEFAULT_RECHECK_MS = 300_000;

const diagnosisSchema = z.strictObject({
  ...commonShape,
  on: oneOrMore(ruleNameSchema),
  per: z.array(z.enum(CASE_FIELDS)).default([...CASE_FIELDS]),
  recheck: durationSchema.pipe(z.number().min(1_000)).default(DEFAULT_RECHECK_MS),
  steps: z.array(stepSchema).min(1).max(MAX_STEPS),
});
export type DiagnosisSpec = z.infer<typeof diagnosisSchema>;

export const ruleFileSchema = z.strictObject({
  version: z.literal(1).optional(),
  rules: z.array(ruleSchema).max(MAX_RULES_PER_FILE).default([]),
  diagnoses: z.array(diagnosisSchema).max(MAX_RULES_PER_FILE).default([]),
  overrides: z.array(overrideSchema).default([]),
});
export type RuleFile = z.infer<typeof ruleFileSchema>;

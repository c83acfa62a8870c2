import {
  DEFAULT_METHOD,
  DetectorPlan,
  METHOD_NAMES,
  METHODS,
  type MethodName,
  type ParameterSpec,
} from '@netverdict/detectors';
import { durationSchema, nameSchema } from '@netverdict/proto';
import { z } from 'zod';
import { compileExpression } from '../rules/expression/expression.ts';

const MAX_WATCHES = 1_000;
const MAX_METRICS = 32;
const MAX_HISTORY_SAMPLES = 50_000;

/** Which method watches which metrics of which resources. */
export interface Watch {
  method: MethodName | 'off';
  name?: string;
  parameters?: Record<string, number | string>;
  resource?: string;
  metrics?: string[];
  devices?: string[];
  interfaces?: string[];
  segments?: string[];
  sites?: string[];
  labels?: Record<string, string>;
  floor?: number;
}

export interface DetectorSettings {
  builtIn: boolean;
  /** In milliseconds. */
  warmUp: number;
  history: number;
  floors: Record<string, number>;
  objectives: Record<string, string>;
  watch: Watch[];
}

function parameterSchema(spec: ParameterSpec): z.ZodType<number | string> {
  if (spec.kind === 'choice') return z.enum(spec.choices);
  if (spec.kind === 'duration') return durationSchema;
  return (spec.kind === 'integer' ? z.int() : z.number()).min(spec.min).max(spec.max);
}

/** A method's parameters as users write them. Those left out stay absent. */
export function detectorParametersSchema(
  method: MethodName,
): z.ZodType<Record<string, number | string>> {
  const shape = Object.entries(METHODS[method].parameters).map(([name, spec]) => [
    name,
    parameterSchema(spec).optional().describe(spec.description),
  ]);
  const schema = z.strictObject(Object.fromEntries(shape));
  return (schema as z.ZodType<Record<string, number | string>>).superRefine(
    (parameters, context) => {
      if (context.issues.length > 0) return;
      try {
        new DetectorPlan({ method, parameters, intervalMs: 1 });
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        context.addIssue({ code: 'custom', message: error.message });
      }
    },
  );
}

function names(description: string): z.ZodOptional<z.ZodArray<typeof nameSchema>> {
  return z.array(nameSchema).min(1).optional().describe(description);
}

const metricsSchema = z.array(nameSchema).min(1).max(MAX_METRICS);

const selectors = {
  resource: nameSchema.optional().describe('A resource type, such as interface, device or segment'),
  devices: names('Only these devices'),
  interfaces: names('Only interfaces of these names'),
  segments: names('Only these segments'),
  sites: names('Only these sites'),
  labels: z.record(z.string(), z.string()).optional().describe('Only devices with these labels'),
};

function watchSchema(method: MethodName): z.ZodObject {
  const { summary, inputs } = METHODS[method];
  const literal = z.literal(method).describe(summary);
  const together = {
    name: nameSchema.optional().describe('Tells two uses of this method on one resource apart'),
    metrics: metricsSchema
      .max(inputs?.most ?? MAX_METRICS)
      .optional()
      .describe('The metrics to judge together'),
  };
  const apart = { metrics: metricsSchema.describe('The metrics to judge, each by itself') };
  return z.strictObject({
    method: method === DEFAULT_METHOD ? literal.default(method) : literal,
    parameters: detectorParametersSchema(method).optional(),
    floor: z.number().min(0).optional().describe('The smallest deviation that matters'),
    ...(inputs ? together : apart),
    ...selectors,
  });
}

const objectiveSchema = z.string().superRefine((text, context) => {
  try {
    compileExpression(text);
  } catch (error) {
    context.addIssue({ code: 'custom', message: (error as Error).message });
  }
});

const offSchema = z.strictObject({
  method: z.literal('off').describe('Hides these metrics from every later entry'),
  metrics: metricsSchema.optional().describe('Default: all'),
  ...selectors,
});

const anyWatchSchema = z.discriminatedUnion(
  'method',
  [offSchema, ...METHOD_NAMES.map(watchSchema)],
  `expected an entry whose method is one of ${METHOD_NAMES.join(', ')} or off`,
) as unknown as z.ZodType<Watch>;

export const detectorSettingsSchema: z.ZodType<DetectorSettings> = z.strictObject({
  builtIn: z.boolean().default(true).describe('Watch traffic with the default methods'),
  warmUp: durationSchema.prefault('1h').describe('How long a new resource raises no anomaly'),
  history: z
    .int()
    .min(5)
    .max(MAX_HISTORY_SAMPLES)
    .default(240)
    .describe('Samples kept per series, to teach a method that replaces another'),
  floors: z
    .record(nameSchema, z.number().min(0))
    .default({})
    .describe('By metric, the smallest deviation that matters'),
  objectives: z
    .record(nameSchema, objectiveSchema)
    .default({})
    .describe('Further metrics, as arithmetic on the values of a sample'),
  watch: z
    .array(anyWatchSchema)
    .max(MAX_WATCHES)
    .default([])
    .describe('Methods by metric. The first entry that matches a series takes it'),
});

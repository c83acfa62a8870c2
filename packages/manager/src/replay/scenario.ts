import { durationSchema, nameSchema } from '@netverdict/proto';
import { z } from 'zod';
import { YamlSource } from '../input/yaml-source.ts';
import { findScenarioProblems } from './scenario-check.ts';

const MAX_SECONDS = 10 * 366 * 86_400;
const SECONDS_HINT = 'expected a time in seconds, such as 60 or 60.4';

const secondsSchema = z.number(SECONDS_HINT).min(0).max(MAX_SECONDS, 'ten years at most');
const intervalSchema = durationSchema.pipe(z.number().min(100, 'at least 100ms')).optional();

const deviceSchema = z.strictObject({
  name: nameSchema,
  site: nameSchema.optional(),
  address: nameSchema.optional(),
  labels: z.record(z.string(), z.string()).optional(),
});

const endSchema = z.strictObject({ device: nameSchema, interface: nameSchema.optional() });

const namedDeviceSchema = z.union([
  nameSchema.transform((name): z.output<typeof deviceSchema> => ({ name })),
  deviceSchema,
]);

const namedEndSchema = z.union([
  nameSchema.transform((device): ScenarioEnd => ({ device })),
  endSchema,
]);

const linkSchema = z.tuple(
  [namedEndSchema, namedEndSchema],
  'expected two devices, such as [a, b]',
);

const eventSchema = z.strictObject({
  at: secondsSchema,
  device: nameSchema.optional(),
  interface: nameSchema.optional(),
  agent: nameSchema.optional(),
  link: linkSchema.optional(),
  segment: nameSchema.optional(),
  reachable: z.boolean().optional(),
  up: z.boolean().optional(),
  disabled: z.boolean().optional(),
  snmp: z.enum(['ok', 'timeout', 'refused']).optional(),
  trap: z
    .enum(['linkDown', 'linkUp', 'coldStart', 'warmStart', 'authenticationFailure'])
    .optional(),
  silent: z.boolean().optional(),
  metrics: z.record(z.string(), z.number()).optional(),
  type: nameSchema.optional(),
  name: nameSchema.optional(),
  details: z.record(z.string(), z.unknown()).optional(),
});

const shapeSchema = z.strictObject({
  name: z.string().optional(),
  description: z.string().optional(),
  start: z.iso.datetime({ offset: true }).optional(),
  intervals: z
    .strictObject({ ping: intervalSchema, snmp: intervalSchema, flows: intervalSchema })
    .optional(),
  devices: z.array(namedDeviceSchema),
  links: z.array(linkSchema).default([]),
  agents: z
    .array(z.strictObject({ name: nameSchema, at: nameSchema, site: nameSchema.optional() }))
    .min(1, 'name at least one agent, such as { name: p1, at: DEVICE }'),
  events: z.array(eventSchema).default([]),
  until: secondsSchema.optional(),
});

export type Scenario = z.output<typeof shapeSchema>;
export type ScenarioEvent = z.output<typeof eventSchema>;
export type ScenarioEnd = z.output<typeof endSchema>;

export const scenarioSchema = shapeSchema.superRefine(
  (scenario, context) => {
    for (const problem of findScenarioProblems(scenario)) {
      context.addIssue({ code: 'custom', ...problem });
    }
  },
  { when: ({ issues }): boolean => issues.length === 0 },
);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads JSON or YAML. Throws an `InputError` that names file, line and key. */
export function parseScenario(text: string, fileName: string): Scenario {
  // The YAML reader is many times slower, so sound JSON goes round it.
  const { data } = scenarioSchema.safeParse(parseJson(text));
  return data ?? new YamlSource(text, fileName).validate(scenarioSchema);
}

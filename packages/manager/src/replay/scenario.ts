import { durationSchema, InputError, nameSchema } from '@netverdict/proto';
import { DateTime } from 'luxon';
import { z } from 'zod';
import { describeIssue, flattenIssues } from '../input/issue-text.ts';
import { problemsError, toProblems, YamlSource } from '../input/yaml-source.ts';
import { findScenarioProblems } from './scenario-check.ts';

/** The YAML reader needs some hundred times a file's size in memory. */
const MAX_YAML_MIB = 16;
const MAX_SECONDS = 10 * 366 * 86_400;
const START_HINT = 'expected a time such as 2026-01-05T10:00:00Z';
const SECONDS_HINT = 'expected a time in seconds, such as 60 or 60.4';

const secondsSchema = z.number(SECONDS_HINT).min(0).max(MAX_SECONDS, 'ten years at most');
const intervalSchema = durationSchema.pipe(z.number().min(100, 'at least 100ms')).optional();

/** ISO 8601, also with a space for the `T`. Without a zone it is UTC. */
const startSchema = z
  .string()
  .regex(/^\s*\d{4}-\d\d-\d\d/, START_HINT)
  .transform((text) => DateTime.fromISO(text.trim().replace(' ', 'T'), { zone: 'utc' }).toISO())
  .pipe(z.string(START_HINT));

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
  start: startSchema.optional(),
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

function parseJson(text: string): { json?: unknown; syntaxError?: string } {
  try {
    return { json: JSON.parse(text) };
  } catch (error) {
    return { syntaxError: (error as Error).message };
  }
}

/** Reads JSON or YAML. Throws an `InputError` that names file, line and key. */
export function parseScenario(text: string, fileName: string): Scenario {
  // The YAML reader is many times slower, so sound JSON goes round it.
  const { json, syntaxError } = parseJson(text);
  const { data, error } = scenarioSchema.safeParse(json, { error: describeIssue });
  if (data) return data;
  if (text.length <= MAX_YAML_MIB * 1024 * 1024) {
    return new YamlSource(text, fileName).validate(scenarioSchema);
  }
  if (syntaxError === undefined) {
    throw problemsError(flattenIssues(error.issues).flatMap(toProblems), () => fileName);
  }
  throw new InputError(`${fileName}: above ${MAX_YAML_MIB} MiB it must be JSON: ${syntaxError}`);
}

import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { Routes } from '../api/route-context.ts';
import type { Finding } from '../pipeline/finding.ts';
import type { Resource } from '../pipeline/sample.ts';
import { ANNOUNCED_MAP, type DetectorStatus, STATUS_MAP } from './status.ts';

const querystring = z.strictObject({
  on: z.string().optional().describe('Only this device or segment'),
  limit: z.coerce.number().int().min(1).max(5_000).default(500),
  offset: z.coerce.number().int().min(0).default(0),
});

const resourceSchema = z.looseObject({ type: z.string(), site: z.string() });

const anomalySchema = z.object({
  resource: resourceSchema,
  name: z.string(),
  at: z.string(),
  summary: z.string(),
  values: z.record(z.string(), z.number()),
  details: z.record(z.string(), z.unknown()),
});

const detectorSchema = z.object({
  resource: resourceSchema,
  name: z.string(),
  method: z.string(),
  metrics: z.array(z.string()).readonly(),
  ready: z.boolean(),
});

const anomaliesSchema = {
  summary: 'Open anomalies, each with the last samples of its resource',
  querystring,
  response: { 200: z.object({ anomalies: z.array(anomalySchema), total: z.number() }) },
};

const detectorsSchema = {
  summary: 'The running detectors, and whether each is still learning',
  querystring,
  response: { 200: z.object({ detectors: z.array(detectorSchema), total: z.number() }) },
};

function inKeyOrder<Value>(map: Map<string, Value>): Value[] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
}

function select<Item extends { resource: Resource }>(
  items: Item[],
  { on, limit, offset }: z.infer<typeof querystring>,
): { page: Item[]; total: number } {
  const found = items.filter(
    ({ resource }) => on === undefined || on === (resource.device ?? resource.segment),
  );
  return { page: found.slice(offset, offset + limit), total: found.length };
}

export const anomalyRoutes: Routes = (api, { stored }) => {
  const typed = api.withTypeProvider<ZodTypeProvider>();

  typed.get('/anomalies', { schema: anomaliesSchema }, async ({ query }) => {
    const findings = inKeyOrder(await stored.evaluated<Finding[]>(ANNOUNCED_MAP, query.on));
    const { page, total } = select(findings.flat(), query);
    const anomalies = page.map(({ resource, name, timeMs, summary, values, details = {} }) => {
      const at = new Date(timeMs).toISOString();
      return { resource: { ...resource }, name, at, summary, values, details };
    });
    return { anomalies, total };
  });

  typed.get('/detectors', { schema: detectorsSchema }, async ({ query }) => {
    const statuses = inKeyOrder(await stored.evaluated<DetectorStatus>(STATUS_MAP, query.on));
    const all = statuses.flatMap(({ resource, detectors }) =>
      detectors.map((detector) => ({ resource: { ...resource }, ...detector })),
    );
    const { page, total } = select(all, query);
    return { detectors: page, total };
  });
};

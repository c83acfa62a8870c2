import { type Incident, SEVERITIES } from '@netverdict/proto';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { OPEN_INCIDENTS_MAP } from '../alarms/index.ts';
import { causeSchema } from '../alarms/routes/incident-schema.ts';
import { compareText } from '../collections.ts';
import { pageOf } from '../devices/device-rows.ts';
import { pagingShape } from '../history/api-schema.ts';
import type { Routes } from './route-context.ts';

const MAX_LISTED = 10_000;

const text = z.string();

const briefSchema = z.object({
  id: text,
  revision: z.int(),
  state: z.enum(['open', 'cleared']),
  severity: z.enum(SEVERITIES),
  site: text,
  summary: text,
  advice: text,
  cause: causeSchema,
  affected: z.array(text),
  since: text,
  openedAt: text,
  stale: z.boolean().optional(),
  recovering: z.boolean().optional(),
  flapping: z.boolean().optional(),
  count: z.int().optional().describe('Given with `flapping`'),
  silencedBy: z.array(text).optional(),
  acknowledged: z.object({ at: text, by: text }).nullish(),
  owner: text.nullish(),
  comments: z.array(z.object({ text })).optional(),
  evidence: z
    .array(z.object({ type: text, details: z.record(text, z.unknown()).optional() }))
    .optional()
    .describe('Only that of type `propagation`'),
});

/** What a list or a map shows of an incident. Every `Incident` is one. */
export type IncidentBrief = z.output<typeof briefSchema> &
  Partial<Pick<Incident, 'clearedAt' | 'mergedInto'>>;

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function briefOf(incident: Incident): IncidentBrief {
  const { id, revision, state, severity, site, summary, advice, cause, affected } = incident;
  return {
    id,
    revision,
    state,
    severity,
    site,
    summary,
    advice,
    cause,
    affected,
    since: incident.since,
    openedAt: incident.openedAt,
    stale: incident.stale || undefined,
    recovering: incident.recovering || undefined,
    flapping: incident.flapping || undefined,
    count: incident.flapping ? incident.count : undefined,
    silencedBy: unlessEmpty(incident.silencedBy),
    acknowledged: incident.acknowledged ?? undefined,
    owner: incident.owner ?? undefined,
    comments: unlessEmpty(incident.comments),
    evidence: unlessEmpty(incident.evidence.filter(({ type }) => type === 'propagation')),
  };
}

const schema = {
  summary: 'The open incidents in brief, by id. What is false, null or empty may be left out',
  querystring: z.strictObject({
    limit: z.coerce.number().int().min(1).max(MAX_LISTED).default(MAX_LISTED),
    offset: pagingShape.offset,
  }),
  response: { 200: z.object({ incidents: z.array(briefSchema), total: z.int() }) },
};

export const briefRoutes: Routes = (api, { stored }) => {
  api.withTypeProvider<ZodTypeProvider>().get('/incident-briefs', { schema }, async ({ query }) => {
    const open = [...(await stored.decided<Incident>(OPEN_INCIDENTS_MAP)).values()];
    open.sort((a, b) => compareText(a.id, b.id));
    return { incidents: pageOf(open, query).map(briefOf), total: open.length };
  });
};

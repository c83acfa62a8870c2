import { compareSeverity, type Incident, SEVERITIES } from '@netverdict/proto';
import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type ManagerContext, type StateReader } from '../../api/route-context.ts';
import { compareText } from '../../collections.ts';
import { CLEARED_INCIDENTS_MAP, OPEN_INCIDENTS_MAP } from '../incidents/incident-store.ts';
import { incidentSchema } from './incident-schema.ts';

const MAX_LISTED = 10_000;

const word = z.string().max(256);

export const idParams = z.object({ id: word });

export const timeSchema = z.iso.datetime({
  offset: true,
  error: 'expected a time with its zone, such as 2026-01-05T22:00:00Z',
});

const listQuery = z.strictObject({
  state: z.enum(['open', 'cleared', 'all']).default('all'),
  site: word.optional(),
  severity: z.enum(SEVERITIES).optional().describe('This severity or a worse one'),
  kind: word.optional(),
  device: word.optional().describe('The cause, its peer or an affected device'),
  owner: word.optional(),
  q: word.optional().describe('Words that must all occur, in any letter case'),
  limit: z.coerce.number().int().min(1).max(MAX_LISTED).default(MAX_LISTED),
  offset: z.coerce.number().int().min(0).default(0),
});

type ListQuery = z.output<typeof listQuery>;

export async function readIncident(stored: StateReader, id: string): Promise<Incident> {
  // The third look finds an incident that was reopened between the first two.
  for (const map of [OPEN_INCIDENTS_MAP, CLEARED_INCIDENTS_MAP, OPEN_INCIDENTS_MAP]) {
    const incident = await stored.decidedEntry<Incident>(map, id);
    if (incident) return incident;
  }
  throw new ApiError(404, `there is no incident ${id}`);
}

async function readIncidents(stored: StateReader, state: ListQuery['state']): Promise<Incident[]> {
  const open = state === 'cleared' ? [] : await stored.decided<Incident>(OPEN_INCIDENTS_MAP);
  const cleared = state === 'open' ? [] : await stored.decided<Incident>(CLEARED_INCIDENTS_MAP);
  return [...new Map([...open, ...cleared]).values()];
}

function searchedText(incident: Incident): string {
  const { id, site, summary, cause, affected, owner, comments, resolution } = incident;
  const { peer, host, ...names } = cause;
  const places = [names, peer ?? {}, host ?? {}].flatMap((part) => Object.values(part));
  const notes = [owner, resolution?.text, ...comments.map(({ text }) => text)];
  return [id, site, summary, places, affected, notes].flat().join('\n').toLowerCase();
}

function matches(incident: Incident, query: ListQuery): boolean {
  const { site, severity, kind, device, owner, q } = query;
  const { cause, affected } = incident;
  if (site && incident.site !== site) return false;
  if (severity && compareSeverity(incident.severity, severity) > 0) return false;
  if (kind && cause.kind !== kind) return false;
  if (owner && incident.owner !== owner) return false;
  if (device && ![cause.device, cause.peer?.device].concat(affected).includes(device)) return false;
  if (!q) return true;
  const text = searchedText(incident);
  const words = q.toLowerCase().split(/\s+/);
  return words.every((wanted) => text.includes(wanted));
}

/** Open ones by severity and then newest first; after them the cleared, latest first. */
function worstFirst(a: Incident, b: Incident): number {
  if (a.state !== b.state) return a.state === 'open' ? -1 : 1;
  return (
    compareText(b.clearedAt ?? '', a.clearedAt ?? '') ||
    compareSeverity(a.severity, b.severity) ||
    compareText(b.openedAt, a.openedAt) ||
    compareText(a.id, b.id)
  );
}

export function incidentQueryRoutes(api: FastifyInstance, { stored }: ManagerContext): void {
  const routes = api.withTypeProvider<ZodTypeProvider>();
  routes.get(
    '/incidents',
    {
      schema: {
        summary: 'List incidents, worst first',
        querystring: listQuery,
        response: { 200: z.object({ incidents: z.array(incidentSchema), total: z.int() }) },
      },
    },
    async ({ query }) => {
      const all = await readIncidents(stored, query.state);
      const found = all.filter((incident) => matches(incident, query)).sort(worstFirst);
      const incidents = found.slice(query.offset, query.offset + query.limit);
      return { incidents, total: found.length };
    },
  );
  routes.get(
    '/incidents/:id',
    {
      schema: { summary: 'Read one incident', params: idParams, response: { 200: incidentSchema } },
    },
    ({ params }) => readIncident(stored, params.id),
  );
}

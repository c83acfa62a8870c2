import { randomBytes } from 'node:crypto';
import { durationSchema } from '@netverdict/proto';
import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type ManagerContext } from '../../api/route-context.ts';
import { compareText } from '../../collections.ts';
import { isoTime } from '../alarm.ts';
import { FILTERS_MAP, type FilterStatus, filterSchema } from '../muting/filters.ts';
import { type MaintenanceWindow, maintenanceWindowSchema } from '../muting/maintenance.ts';
import { matcherSchema } from '../muting/matcher.ts';
import { MAINTENANCE_MAP, MAX_SILENCES, SILENCES_MAP, type Silence } from '../muting/silences.ts';
import { MAX_NOTE_LENGTH } from './incident-actions.ts';
import { idParams, readIncident, timeSchema } from './incident-queries.ts';

const MAX_SILENCE_DAYS = 366;

const newSilenceSchema = z.strictObject({
  match: matcherSchema.default({}),
  incidentId: idParams.shape.id.optional(),
  startsAt: timeSchema.optional().describe('By default, now'),
  endsAt: timeSchema.optional(),
  duration: durationSchema.optional().describe('Instead of endsAt, such as 2h'),
  comment: z.string().trim().max(MAX_NOTE_LENGTH).default(''),
});

const silenceSchema = z.object({
  id: z.string(),
  match: matcherSchema,
  incidentId: z.string().optional(),
  startsAt: z.string(),
  endsAt: z.string(),
  by: z.string(),
  comment: z.string(),
});

const filterStatusSchema = filterSchema.extend({ suspended: z.boolean() });

type SilenceRequest = z.output<typeof newSilenceSchema>;

function checkedTimes(request: SilenceRequest): { startsAt?: string; endsAt: string } {
  const { startsAt, endsAt, duration } = request;
  if ((endsAt === undefined) === (duration === undefined)) {
    throw new ApiError(400, 'a silence needs either endsAt or duration');
  }
  const startMs = startsAt === undefined ? Date.now() : Date.parse(startsAt);
  const endMs = endsAt === undefined ? startMs + (duration ?? 0) : Date.parse(endsAt);
  if (endMs <= Math.max(startMs, Date.now())) {
    throw new ApiError(400, 'a silence must end after it starts, and in the future');
  }
  if (endMs - startMs > MAX_SILENCE_DAYS * 86_400_000) {
    throw new ApiError(400, `a silence lasts at most ${MAX_SILENCE_DAYS} days`);
  }
  return { ...(startsAt && { startsAt: isoTime(startMs) }), endsAt: isoTime(endMs) };
}

function matchesAll({ labels = {}, ...fields }: SilenceRequest['match']): boolean {
  return Object.keys(fields).length + Object.keys(labels).length === 0;
}

export function silenceRoutes(api: FastifyInstance, context: ManagerContext): void {
  const { stored } = context;
  const routes = api.withTypeProvider<ZodTypeProvider>();
  const listSchema = z.object({
    silences: z.array(silenceSchema),
    maintenance: z.array(maintenanceWindowSchema),
  });
  routes.get(
    '/silences',
    { schema: { summary: 'List silences and maintenance windows', response: { 200: listSchema } } },
    async () => {
      const silences = await stored.decided<Silence>(SILENCES_MAP);
      const windows = await stored.decided<MaintenanceWindow>(MAINTENANCE_MAP);
      return {
        silences: [...silences.values()].sort((a, b) => compareText(a.endsAt, b.endsAt)),
        maintenance: [...windows.values()].sort((a, b) => compareText(a.name, b.name)),
      };
    },
  );
  routes.post(
    '/silences',
    {
      schema: {
        summary: 'Add a silence',
        body: newSilenceSchema,
        response: { 201: silenceSchema },
      },
    },
    async ({ body, actor }, reply) => {
      const { match, incidentId, comment } = body;
      if (incidentId !== undefined) await readIncident(stored, incidentId);
      else if (matchesAll(match)) {
        throw new ApiError(400, 'say what to silence; for everything, match the site *');
      }
      const id = randomBytes(5).toString('hex');
      const silence = { id, match, incidentId, ...checkedTimes(body), by: actor, comment };
      await context.submit({ type: 'command', command: { action: 'silence', silence } });
      const added = await stored.decidedEntry<Silence>(SILENCES_MAP, id);
      if (added) return reply.code(201).send(added);
      throw new ApiError(409, `it has ended already, or there are ${MAX_SILENCES} silences`);
    },
  );
  routes.delete(
    '/silences/:id',
    { schema: { summary: 'End a silence', params: idParams, response: { 200: silenceSchema } } },
    async ({ params: { id } }) => {
      const silence = await stored.decidedEntry<Silence>(SILENCES_MAP, id);
      if (!silence) throw new ApiError(404, `there is no silence ${id}`);
      await context.submit({ type: 'command', command: { action: 'end-silence', silenceId: id } });
      return silence;
    },
  );
}

export function filterRoutes(api: FastifyInstance, context: ManagerContext): void {
  const { stored } = context;
  const routes = api.withTypeProvider<ZodTypeProvider>();
  const listSchema = z.object({ filters: z.array(filterStatusSchema) });
  routes.get(
    '/filters',
    { schema: { summary: 'List alarm filters', response: { 200: listSchema } } },
    async () => {
      const filters = await stored.decided<FilterStatus>(FILTERS_MAP);
      return { filters: [...filters.values()].sort((a, b) => compareText(a.name, b.name)) };
    },
  );
  for (const verb of ['suspend', 'resume']) {
    const summary = verb === 'suspend' ? 'Let its alarms through' : 'Stop its alarms again';
    routes.post(
      `/filters/:id/${verb}`,
      { schema: { summary, params: idParams, response: { 200: filterStatusSchema } } },
      async ({ params: { id: name } }) => {
        const filter = await stored.decidedEntry<FilterStatus>(FILTERS_MAP, name);
        if (!filter) throw new ApiError(404, `there is no filter ${name}`);
        const suspended = verb === 'suspend';
        const command = { action: 'suspend-filter', name, suspended } as const;
        await context.submit({ type: 'command', command });
        return { ...filter, suspended };
      },
    );
  }
}

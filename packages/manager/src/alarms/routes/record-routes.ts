import { SEVERITIES } from '@netverdict/proto';
import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type ManagerContext, type StateReader } from '../../api/route-context.ts';
import { SEQUENCE_EVICTIONS_MAP } from '../../sequences/sequences.ts';
import type { AlarmCommand } from '../commands.ts';
import { QUEUE_STATUS_MAP, type QueueStatus } from '../intake/overload-queue.ts';
import { matches } from '../muting/matcher.ts';
import { LOG_MAP, LOG_STATUS_MAP, type LogRecord, type LogStatus } from '../records/alarm-log.ts';
import { downtimeReportSchema, readDowntime } from '../records/downtime-report.ts';
import { timeSchema } from './incident-queries.ts';
import { causeSchema } from './incident-schema.ts';

const MAX_LISTED_RECORDS = 10_000;
const DEFAULT_RANGE_MS = 30 * 86_400_000;

const name = z.string().min(1).max(256).optional();

const logQuery = z.strictObject({
  kind: name,
  site: name,
  device: name,
  after: z.coerce.number().int().min(0).optional().describe('Page on from the record with this id'),
  limit: z.coerce.number().int().min(1).max(MAX_LISTED_RECORDS).default(1_000),
});

const logRecordSchema = z.object({
  id: z.int(),
  at: z.string(),
  loggedAt: z.string(),
  event: z.enum(['raised', 'changed', 'cleared', 'transient', 'momentary']),
  site: z.string(),
  severity: z.enum(SEVERITIES),
  cause: causeSchema,
  summary: z.string(),
});

const statusSchema = z.object({
  log: z
    .object({ capacity: z.int(), suspended: z.boolean(), lost: z.int(), level: z.string() })
    .nullable(),
  queue: z.object({ queued: z.int(), parked: z.int(), throttledSource: z.string().nullable() }),
  sequenceEvictions: z.array(z.object({ rule: z.string(), count: z.int() })),
});

async function readStatus(stored: StateReader): Promise<z.output<typeof statusSchema>> {
  const queue = await stored.decidedEntry<QueueStatus>(QUEUE_STATUS_MAP, '');
  const evictions = await stored.decided<number>(SEQUENCE_EVICTIONS_MAP);
  return {
    log: (await stored.decidedEntry<LogStatus>(LOG_STATUS_MAP, '')) ?? null,
    queue: {
      queued: queue?.queued ?? 0,
      parked: queue?.parked ?? 0,
      throttledSource: queue?.throttled?.source ?? null,
    },
    sequenceEvictions: [...evictions].map(([rule, count]) => ({ rule, count })),
  };
}

export function logRoutes(api: FastifyInstance, context: ManagerContext): void {
  const { stored } = context;
  const routes = api.withTypeProvider<ZodTypeProvider>();
  const page = z.object({ records: z.array(logRecordSchema), total: z.int() });
  const summary = 'Read the alarm log in order: its latest records, or those after an id';
  routes.get(
    '/alarm-log',
    { schema: { summary, querystring: logQuery, response: { 200: page } } },
    async ({ query: { after, limit, ...matcher } }) => {
      const found = [...(await stored.decided<LogRecord>(LOG_MAP)).values()]
        .filter((record) => record.id > (after ?? 0) && matches(matcher, record, context.catalog))
        .sort((a, b) => a.id - b.id);
      const records = after === undefined ? found.slice(-limit) : found.slice(0, limit);
      return { records, total: found.length };
    },
  );

  const response = { 200: statusSchema };
  const submit = async (command: AlarmCommand): ReturnType<typeof readStatus> => {
    await context.submit({ type: 'command', command });
    return readStatus(stored);
  };
  routes.get(
    '/alarm-status',
    { schema: { summary: 'The state of the alarm log and the overload queue', response } },
    () => readStatus(stored),
  );
  routes.post('/alarm-log/suspend', { schema: { summary: 'Stop logging', response } }, () =>
    submit({ action: 'suspend-log', suspended: true }),
  );
  routes.post('/alarm-log/resume', { schema: { summary: 'Log again', response } }, () =>
    submit({ action: 'suspend-log', suspended: false }),
  );
  const body = z.strictObject({ throughId: z.int().min(1) });
  routes.post(
    '/alarm-log/purge',
    { schema: { summary: 'Delete the records up to an id', body, response } },
    (request) => submit({ action: 'purge-log', ...request.body }),
  );
}

export function downtimeRoutes(api: FastifyInstance, context: ManagerContext): void {
  const querystring = z.strictObject({
    from: timeSchema.optional().describe('By default, 30 days before "to"'),
    to: timeSchema.optional().describe('By default, now'),
    site: name,
    device: name,
  });
  const summary = 'Downtime by device and site';
  api
    .withTypeProvider<ZodTypeProvider>()
    .get(
      '/downtime',
      { schema: { summary, querystring, response: { 200: downtimeReportSchema } } },
      ({ query: { from, to, ...place } }) => {
        const toMs = Math.min(Date.now(), to === undefined ? Infinity : Date.parse(to));
        const fromMs = from === undefined ? toMs - DEFAULT_RANGE_MS : Date.parse(from);
        if (fromMs >= toMs) throw new ApiError(400, '"from" must be before "to", and in the past');
        return readDowntime(context.stored, context.catalog, { fromMs, toMs, ...place });
      },
    );
}

import type { FastifyReply } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { readDowntime } from '../alarms/index.ts';
import type { Routes } from '../api/route-context.ts';
import { pageOf } from '../devices/device-rows.ts';
import { nameParameter, pagingShape, rangeShape } from '../history/api-schema.ts';
import { rangeOf } from '../history/routes.ts';
import { DAY_MS } from '../history/settings.ts';
import {
  REPORT_MODES,
  type SummaryReport,
  specificReportSchema,
  summaryReportSchema,
  thresholdsSchema,
  timeZoneSchema,
} from './api-schema.ts';
import { downtimeCsv, specificCsv, summaryCsv } from './csv.ts';
import { openScope } from './scope.ts';
import { specificReport } from './specific.ts';
import { summaryReport } from './summary.ts';

const name = nameParameter.optional();
const scopeShape = {
  ...rangeShape,
  job: name.describe('Reads this job, by default all of its period. Else the default is a day'),
};

const summaryQuery = z.strictObject({
  ...scopeShape,
  site: name,
  device: name,
  ...thresholdsSchema.partial().shape,
  limit: z.coerce.number().int().min(1).max(2_500).default(2_500),
  offset: pagingShape.offset,
});

const specificQuery = z.strictObject({
  ...scopeShape,
  device: nameParameter,
  interface: name.describe("By default the job's, or else the busiest"),
  mode: z.enum(REPORT_MODES).default('total').describe('"hour" gives the 24 hours of the day'),
  item: name.describe('Only this item, by name or code'),
  timeZone: timeZoneSchema.optional().describe("By default the job's, or else the site's"),
});

const downtimeQuery = z.strictObject({
  ...rangeShape,
  site: name,
  device: name,
  by: z.enum(['device', 'site']).default('device'),
});

const summary = {
  summary: 'Utilization, availability and down count against thresholds',
  querystring: summaryQuery,
  response: { 200: summaryReportSchema },
};
const specific = {
  summary: 'The analysis items of one device and interface, period by period',
  querystring: specificQuery,
  response: { 200: specificReportSchema },
};
const summaryFile = { summary: 'The summary as CSV', querystring: summaryQuery };
const specificFile = { summary: 'The analysis items as CSV', querystring: specificQuery };
const downtimeFile = {
  summary: 'Downtime (by default 30 days) as CSV',
  querystring: downtimeQuery,
};

/** The byte order mark makes Excel read it as UTF-8. */
function sendCsv(reply: FastifyReply, report: string, text: string): FastifyReply {
  return reply
    .type('text/csv; charset=utf-8')
    .header('content-disposition', `attachment; filename="netverdict-${report}.csv"`)
    .send(`\uFEFF${text}`);
}

export const reportRoutes: Routes = (untyped, context) => {
  const api = untyped.withTypeProvider<ZodTypeProvider>();

  async function readSummary(query: z.output<typeof summaryQuery>): Promise<SummaryReport> {
    const { from, to, job, site, device, limit, offset, ...thresholds } = query;
    const scope = await openScope(context, { from, to, job });
    const report = await summaryReport(scope, { site, device, thresholds });
    return { ...report, rows: pageOf(report.rows, { limit, offset }) };
  }

  api.get('/reports/summary', { schema: summary }, ({ query }) => readSummary(query));
  api.get('/reports/summary.csv', { schema: summaryFile }, async ({ query }, reply) =>
    sendCsv(reply, 'summary', summaryCsv(await readSummary(query))),
  );
  api.get('/reports/specific', { schema: specific }, async ({ query }) =>
    specificReport(await openScope(context, query), query),
  );
  api.get('/reports/specific.csv', { schema: specificFile }, async ({ query }, reply) => {
    const report = await specificReport(await openScope(context, query), query);
    return sendCsv(reply, 'specific', specificCsv(report));
  });
  api.get('/reports/downtime.csv', { schema: downtimeFile }, async ({ query }, reply) => {
    const { fromMs, toMs } = rangeOf(query, 30 * DAY_MS);
    const asked = { ...query, fromMs, toMs: Math.min(toMs, Date.now()) };
    const report = await readDowntime(context.stored, context.catalog, asked);
    return sendCsv(reply, 'downtime', downtimeCsv(report, query.by));
  });
};

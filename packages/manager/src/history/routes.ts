import type { Device } from '@netverdict/proto';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { ApiError, type Routes } from '../api/route-context.ts';
import type { Catalog } from '../pipeline/catalog.ts';
import { type SeriesQuery, seriesQuerySchema, seriesReplySchema } from './api-schema.ts';
import type { GroupPlace } from './group.ts';
import { watchedSegments } from './last-seen.ts';
import { HistoryReader, type TimeRange } from './reader.ts';
import { readSeries } from './series.ts';
import { DAY_MS, HOUR_MS } from './settings.ts';

const MAX_METRICS = 16;
const MAX_RANGE_DAYS = 3_660;

export function rangeOf(query: { from?: string; to?: string }, defaultMs: number): TimeRange {
  const toMs = query.to === undefined ? Date.now() : Date.parse(query.to);
  const fromMs = query.from === undefined ? toMs - defaultMs : Date.parse(query.from);
  if (fromMs >= toMs) throw new ApiError(400, '"from" must be before "to"');
  if (toMs - fromMs > MAX_RANGE_DAYS * DAY_MS) {
    throw new ApiError(400, `a range is at most ${MAX_RANGE_DAYS} days`);
  }
  return { fromMs, toMs };
}

export function requireDevice(catalog: Catalog, name: string): Device {
  const device = catalog.devices.get(name);
  if (device) return device;
  throw new ApiError(404, `there is no device ${JSON.stringify(name)} in the inventory`);
}

function placeOf(query: SeriesQuery, catalog: Catalog, reader: HistoryReader): GroupPlace {
  const { type, device, segment, name } = query;
  if (type === 'segment') {
    if (segment === undefined) throw new ApiError(400, 'this type needs "segment"');
    const watched = watchedSegments(catalog).find((each) => each.segment === segment);
    if (!watched) throw new ApiError(404, `no agent watches a segment ${JSON.stringify(segment)}`);
    return { type, segment, name: name ?? watched.agent };
  }
  if (device === undefined) throw new ApiError(400, 'this type needs "device"');
  requireDevice(catalog, device);
  if (type === 'reachability') return { type, device, name: name ?? reader.pingersOf(device)[0] };
  if (type === 'interface' && query.interface === undefined) {
    throw new ApiError(400, 'this type needs "interface"');
  }
  return { type, device, interface: query.interface, name };
}

export const historyRoutes: Routes = (api, context) => {
  const schema = {
    summary: "A resource's metrics over time (by default an hour), with bands and anomalies",
    querystring: seriesQuerySchema,
    response: { 200: seriesReplySchema },
  };
  api.withTypeProvider<ZodTypeProvider>().get('/series', { schema }, ({ query }) => {
    const metrics = query.metrics.split(',').map((metric) => metric.trim());
    if (metrics.length > MAX_METRICS) throw new ApiError(400, `at most ${MAX_METRICS} metrics`);
    const reader = new HistoryReader(context);
    const place = placeOf(query, context.catalog, reader);
    return readSeries(reader, { place, metrics, points: query.points, ...rangeOf(query, HOUR_MS) });
  });
};

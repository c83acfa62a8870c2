import type { SeriesReply } from '@netverdict/manager';
import { request, withQuery } from '../api/client.ts';
import type { Measured } from './specs.ts';

/** The latest stretch of time, or a fixed one, which is cut off at the present. */
export type ChartRange = { lastMs: number } | { fromMs: number; toMs: number };

function rangeQuery(range: ChartRange): { from: string; to?: string } {
  const iso = (timeMs: number): string => new Date(timeMs).toISOString();
  if ('lastMs' in range) return { from: iso(Date.now() - range.lastMs) };
  return { from: iso(range.fromMs), to: range.toMs < Date.now() ? iso(range.toMs) : undefined };
}

export function readSeries(
  resource: Measured,
  metrics: string[],
  range: ChartRange,
): Promise<SeriesReply> {
  const query = { ...resource, metrics: metrics.join(','), ...rangeQuery(range) };
  return request('GET', withQuery('/series', query));
}

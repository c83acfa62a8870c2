import type { SeriesReply } from '@netverdict/manager';
import { request, withQuery } from '../api/client.ts';
import type { Measured } from './specs.ts';

/** Loss leaves outages out, so they are drawn beside it, from the share of time with an answer. */
const OUTAGE = { shown: 'outagePercent', recorded: 'reachable' };

type Series = SeriesReply['series'][number];

/** The latest stretch of time, or a fixed one, which is cut off at the present. */
export type ChartRange = { lastMs: number } | { fromMs: number; toMs: number };

function rangeQuery(range: ChartRange): { from: string; to?: string } {
  const iso = (timeMs: number): string => new Date(timeMs).toISOString();
  if ('lastMs' in range) return { from: iso(Date.now() - range.lastMs) };
  return { from: iso(range.fromMs), to: range.toMs < Date.now() ? iso(range.toMs) : undefined };
}

function asOutage({ points, anomalies }: Series): Series {
  const inverted = points.map(({ timeMs, value }) => ({
    timeMs,
    value: value === null ? null : 100 * (1 - value),
    max: null,
    low: null,
    high: null,
  }));
  return { metric: OUTAGE.shown, points: inverted, anomalies };
}

export async function readSeries(
  resource: Measured,
  shown: string[],
  range: ChartRange,
): Promise<SeriesReply> {
  const metrics = shown.map((name) => (name === OUTAGE.shown ? OUTAGE.recorded : name)).join(',');
  const path = withQuery('/series', { ...resource, metrics, ...rangeQuery(range) });
  const reply = await request<SeriesReply>('GET', path);
  const series = reply.series.map((each) =>
    each.metric === OUTAGE.recorded ? asOutage(each) : each,
  );
  return { ...reply, series };
}

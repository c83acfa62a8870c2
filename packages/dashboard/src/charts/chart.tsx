import type { SeriesReply } from '@netverdict/manager';
import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactElement, Suspense, useState } from 'react';
import { ErrorBoundary } from '../app/error-boundary.tsx';
import { theme } from '../app/theme.ts';
import { formatMetric } from '../format/numbers.ts';
import { useSignal } from '../live/signal.ts';
import { Loaded, Loading } from '../ui/feedback.tsx';
import { Time } from '../ui/time.tsx';
import { type ChartRange, readSeries } from './read-series.ts';
import { CHARTS, type ChartSpec, type Measured } from './specs.ts';

const Plot = lazy(() => import('./plot.tsx'));

const REFRESH_MS = 10_000;
const ANOMALIES_LISTED = 3;

interface ChartProps extends ChartSpec {
  resource: Measured;
  range: ChartRange;
  markMs?: number;
}

/** The value under the pointer, or else the peak. */
function reading({ metric, points }: SeriesReply['series'][number], timeMs?: number): string {
  if (timeMs !== undefined) {
    return formatMetric(metric, points.find((point) => point.timeMs === timeMs)?.value);
  }
  const known = points.flatMap(({ max, value }) => max ?? value ?? []);
  return known.length > 0 ? `peak ${formatMetric(metric, Math.max(...known))}` : 'no data';
}

function ChartBody(props: ChartProps & { reply: SeriesReply }): ReactElement {
  const { title, metrics, markMs, reply } = props;
  const [pointedMs, setPointedMs] = useState<number>();
  const currentTheme = useSignal(theme);
  const points = reply.series.flatMap((series) => series.points);
  if (!points.some(({ value }) => value !== null)) {
    return <p className="plot blank">Nothing was recorded in this time.</p>;
  }
  const anomalies = reply.series.flatMap((series) => series.anomalies);
  return (
    <>
      <ErrorBoundary>
        <Suspense
          fallback={
            <div className="plot">
              <Loading />
            </div>
          }
        >
          <Plot
            key={currentTheme}
            label={title}
            reply={reply}
            markMs={markMs}
            onPoint={setPointedMs}
          />
        </Suspense>
      </ErrorBoundary>
      <ul className="meta legend">
        {reply.series.map((series, index) => (
          <li key={series.metric} data-key={index}>
            {metrics[series.metric]} <strong>{reading(series, pointedMs)}</strong>
          </li>
        ))}
        {points.some(({ high }) => high !== null) && <li data-key="band">Expected</li>}
        {markMs !== undefined && <li data-key="mark">Start</li>}
        {anomalies.slice(-ANOMALIES_LISTED).map(({ fromMs, summary }) => (
          <li key={`${fromMs} ${summary}`} data-key="anomaly">
            Anomaly at <Time at={fromMs} />: {summary}
          </li>
        ))}
      </ul>
      {pointedMs !== undefined && (
        <small className="pointed">
          <Time at={pointedMs} />
        </small>
      )}
    </>
  );
}

export function Chart(props: ChartProps): ReactElement {
  const { title, resource, metrics, range } = props;
  const series = useQuery({
    queryKey: ['/series', resource, metrics, range],
    queryFn: (): Promise<SeriesReply> => readSeries(resource, Object.keys(metrics), range),
    refetchInterval: REFRESH_MS,
  });
  return (
    <figure className="card chart">
      <figcaption>{title}</figcaption>
      <Loaded query={series}>
        {(reply): ReactElement => <ChartBody {...props} reply={reply} />}
      </Loaded>
    </figure>
  );
}

interface ChartsProps extends Pick<ChartProps, 'resource' | 'range' | 'markMs'> {
  /** Follows each title, to tell the charts of several resources apart. */
  of?: string;
  limit?: number;
}

/** The usual charts of one resource. */
export function ChartsOf({ of, limit, ...common }: ChartsProps): ReactElement[] {
  return (CHARTS[common.resource.type] ?? [])
    .slice(0, limit)
    .map(({ title, metrics }) => (
      <Chart key={title} {...common} title={of ? `${title}, ${of}` : title} metrics={metrics} />
    ));
}

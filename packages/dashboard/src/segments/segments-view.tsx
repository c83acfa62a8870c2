import type { SegmentListReply, SegmentRow } from '@netverdict/manager';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { segmentHref } from '../app/location.ts';
import { Empty, Loaded } from '../ui/feedback.tsx';
import { ViewHeading } from '../ui/layout.tsx';
import { Pager, usePaging } from '../ui/pager.tsx';
import { State } from '../ui/state.tsx';
import { type Column, metricColumn, Table } from '../ui/table.tsx';

export function useSegments(): UseQueryResult<SegmentListReply> {
  return useApi(withQuery('/segments', usePaging()));
}

export function Freshness({ stale }: Pick<SegmentRow, 'stale'>): ReactElement {
  return stale ? <State is="no fresh data" /> : <State is="observed" tone="good" />;
}

const COLUMNS: Column<SegmentRow>[] = [
  { title: 'State', cell: Freshness },
  { title: 'Site', value: 'site' },
  { title: 'Agent', value: 'agent' },
  metricColumn('Traffic', 'bps', (row) => row.values.bps),
  metricColumn('Packets', 'pps', (row) => row.values.pps),
  metricColumn('Broadcast', 'broadcastPercent', (row) => row.values.broadcastPercent),
  {
    title: 'Top host',
    value: ({ topHosts: [top] }): string | null | undefined => top?.ip ?? top?.mac,
  },
  { title: 'Top service', value: ({ topServices }): string | undefined => topServices[0]?.service },
];

function SegmentTable({ segments, total }: SegmentListReply): ReactElement {
  const { offset } = usePaging();
  if (total === 0) {
    return (
      <Empty icon="pulse" title="No segment is observed">
        <p>
          Give an agent a port to capture on, or send it NetFlow, IPFIX or sFlow. Then this view
          shows who talks, and verdicts on storms and congestion name the host behind them.
        </p>
      </Empty>
    );
  }
  const first: Column<SegmentRow> = {
    title: 'Segment',
    value: 'segment',
    cell: ({ segment, agent }): ReactNode => (
      <a href={withQuery(segmentHref(segment), { agent, offset: offset || undefined })}>
        {segment}
      </a>
    ),
  };
  return (
    <>
      <Table label="Segments" rows={segments} columns={[first, ...COLUMNS]} />
      <Pager total={total} />
    </>
  );
}

export function SegmentsView(): ReactElement {
  const query = useSegments();
  return (
    <>
      <ViewHeading title="Segments" />
      <Loaded query={query}>{(reply): ReactElement => <SegmentTable {...reply} />}</Loaded>
    </>
  );
}

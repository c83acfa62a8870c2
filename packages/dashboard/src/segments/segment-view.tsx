import type { SegmentRow } from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useQueryParams } from '../app/location.ts';
import { HistorySection } from '../charts/history-section.tsx';
import { formatBps, formatMetric, formatNumber, formatPercent } from '../format/numbers.ts';
import { OpenHere } from '../incidents/open-here.tsx';
import { Empty, Loaded, Problem } from '../ui/feedback.tsx';
import { Section, ViewHeading } from '../ui/layout.tsx';
import { Figures, Meter } from '../ui/meter.tsx';
import { type Column, metricColumn, Table } from '../ui/table.tsx';
import { Freshness, useSegments } from './segments-view.tsx';

type Host = SegmentRow['topHosts'][number];
type Service = SegmentRow['topServices'][number];

function shareColumns<Row extends Host | Service>(): Column<Row>[] {
  return [
    metricColumn('Traffic', 'bps', (row) => row.bps),
    {
      ...metricColumn('Share', 'bytePercent', (row) => row.bytePercent),
      cell: (row): ReactNode => <Meter percent={row.bytePercent} />,
    },
  ];
}

function HostLink({ ip, mac }: Host): ReactElement {
  const address = ip ?? mac ?? '';
  return (
    <a href={withQuery('#/search', { q: address })} title={mac ?? undefined}>
      {address}
    </a>
  );
}

const HOST_COLUMNS: Column<Host>[] = [
  { title: 'Host', value: 'ip', cell: HostLink },
  ...shareColumns<Host>(),
  metricColumn('Broadcasts', 'broadcastPps', (host) => host.broadcastPps),
];

const SERVICE_COLUMNS: Column<Service>[] = [
  { title: 'Service', value: 'service' },
  ...shareColumns<Service>(),
  metricColumn('Packets', 'pps', (service) => service.pps),
];

function SegmentBody({ row }: { row: SegmentRow | undefined }): ReactElement {
  if (!row) return <Empty title="No agent observes this segment" />;
  const { segment, site, agent, stale, values, topHosts, topServices, addressConflicts } = row;
  const figures = {
    Traffic: formatBps(values.bps),
    Packets: formatMetric('pps', values.pps),
    'Broadcast share': formatPercent(values.broadcastPercent),
    'Source entropy': formatNumber(values.srcIpEntropy),
    'Destination entropy': formatNumber(values.dstIpEntropy),
  };
  const empty = 'None in the latest window.';
  return (
    <>
      <div className="meta">
        <Freshness stale={stale} /> {site} · by {agent}
      </div>
      <OpenHere where={({ cause }): boolean => cause.segment === segment} />
      {addressConflicts.map(({ ip, macs }) => (
        <Problem key={ip}>
          {ip} is claimed by {macs.join(' and ')}.
        </Problem>
      ))}
      <Figures figures={figures} />
      <div className="columns">
        <Section title="Top hosts">
          <Table label="Top hosts" rows={topHosts} columns={HOST_COLUMNS} empty={empty} />
        </Section>
        <Section title="Top services">
          <Table label="Top services" rows={topServices} columns={SERVICE_COLUMNS} empty={empty} />
        </Section>
      </div>
      <HistorySection resources={[{ type: 'segment', segment, name: agent }]} />
    </>
  );
}

export function SegmentView({ name }: { name: string }): ReactElement {
  const { agent } = useQueryParams();
  const query = useSegments();
  const isIt = (row: SegmentRow): boolean =>
    row.segment === name && (!agent || row.agent === agent);
  return (
    <>
      <ViewHeading title={name} above={<a href="#/segments">Segments</a>} />
      <Loaded query={query}>
        {({ segments }): ReactElement => <SegmentBody row={segments.find(isIt)} />}
      </Loaded>
    </>
  );
}

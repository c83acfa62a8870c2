import type { DeviceListReply, DeviceRow } from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi, useCanWrite } from '../api/queries.ts';
import { useQueryParams } from '../app/location.ts';
import { capitalized } from '../format/text.ts';
import { Loaded } from '../ui/feedback.tsx';
import { type Choices, ParamSearch, ParamTabs, SiteSelect } from '../ui/fields.tsx';
import { ViewHeading } from '../ui/layout.tsx';
import { DeviceLink } from '../ui/links.tsx';
import { Pager, usePaging } from '../ui/pager.tsx';
import { State } from '../ui/state.tsx';
import { type Column, metricColumn, Table } from '../ui/table.tsx';

const STATES = ['down', 'unreachable', 'unknown', 'up'] as const;

export function PollState({ poll }: Pick<DeviceRow, 'poll'>): ReactElement {
  if (!poll) return <span className="muted">Ping only</span>;
  if (poll.status === 'ok') return <State is="answers" tone="good" />;
  return <State is={poll.status} tone={poll.status === 'pending' ? 'unknown' : 'minor'} />;
}

function fullestDisk({ disks }: DeviceRow): number | undefined {
  const known = disks.flatMap(({ usedPercent }) => usedPercent ?? []);
  return known.length > 0 ? Math.max(...known) : undefined;
}

const COLUMNS: Column<DeviceRow>[] = [
  { title: 'Device', value: 'name', cell: ({ name }): ReactNode => <DeviceLink device={name} /> },
  { title: 'State', value: 'state', cell: ({ state }): ReactNode => <State is={state} /> },
  { title: 'Site', value: 'site' },
  { title: 'Address', value: ({ addresses }): string | undefined => addresses[0] },
  metricColumn('Round trip', 'rttMs', (row) => row.rttMs),
  metricColumn('Loss', 'lossPercent', (row) => row.lossPercent),
  metricColumn('CPU', 'cpuPercent', (row) => row.cpuPercent),
  metricColumn('Fullest disk', 'usedPercent', fullestDisk),
  { title: 'SNMP', value: ({ poll }): string | undefined => poll?.status, cell: PollState },
];

export function DevicesView(): ReactElement {
  const { q, site, state } = useQueryParams();
  const path = withQuery('/devices', { q: q?.trim(), site, state, ...usePaging() });
  const query = useApi<DeviceListReply>(path, { keepPrevious: true });
  const counts = query.data?.counts;
  const choices: Choices = [
    ['', 'All'],
    ...STATES.map((each) => [each, `${capitalized(each)} ${counts?.[each] ?? ''}`] as const),
  ];
  return (
    <>
      <ViewHeading title="Devices">
        {useCanWrite() && (
          <a className="button" href="#/setup">
            Add devices
          </a>
        )}
      </ViewHeading>
      <div className="toolbar">
        <ParamTabs param="state" label="State" choices={choices} />
        <ParamSearch param="q" label="Filter devices" />
        <SiteSelect sites={query.data?.sites ?? []} />
      </div>
      <Loaded query={query}>
        {({ devices, total }): ReactNode => (
          <>
            <Table label="Devices" rows={devices} columns={COLUMNS} empty="No device matches." />
            <Pager total={total} />
          </>
        )}
      </Loaded>
    </>
  );
}

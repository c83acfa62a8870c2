import type { DeviceDetailReply, InterfaceRow } from '@netverdict/manager';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { deviceHref } from '../app/location.ts';
import { HistorySection } from '../charts/history-section.tsx';
import { formatBps, formatPercent } from '../format/numbers.ts';
import { OpenHere } from '../incidents/open-here.tsx';
import { Loaded } from '../ui/feedback.tsx';
import { ViewHeading } from '../ui/layout.tsx';
import { DeviceLink } from '../ui/links.tsx';
import { Figures, Meter } from '../ui/meter.tsx';
import { usePaging } from '../ui/pager.tsx';
import { State } from '../ui/state.tsx';
import { type Column, metricColumn, Table } from '../ui/table.tsx';

export function useDevice(name: string): UseQueryResult<DeviceDetailReply> {
  return useApi(withQuery(`/devices/${encodeURIComponent(name)}`, usePaging()));
}

function portState({ operStatus, adminStatus }: InterfaceRow): string {
  if (adminStatus === 'down') return 'disabled';
  return operStatus === 'lowerLayerDown' ? 'down' : (operStatus ?? 'unknown');
}

function bothWays({ values }: InterfaceRow, metric: string): number | undefined {
  const known = [values[`in${metric}`], values[`out${metric}`]].filter(
    (each) => each !== undefined,
  );
  return known.length > 0 ? known.reduce((sum, each) => sum + each) : undefined;
}

const COLUMNS: Column<InterfaceRow>[] = [
  { title: 'State', value: portState, cell: (row): ReactNode => <State is={portState(row)} /> },
  { title: 'Description', value: 'alias' },
  metricColumn('Speed', 'speedBps', (row) => row.speedBps),
  metricColumn('In', 'inBps', (row) => row.values.inBps),
  metricColumn('Out', 'outBps', (row) => row.values.outBps),
  {
    ...metricColumn('Load', 'utilizationPercent', (row) => row.values.utilizationPercent),
    cell: ({ values }): ReactNode => <Meter percent={values.utilizationPercent} />,
  },
  metricColumn('Errors', 'errorsPps', (row) => bothWays(row, 'ErrorsPps')),
  metricColumn('Discards', 'discardsPps', (row) => bothWays(row, 'DiscardsPps')),
];

export function InterfaceTable({ device, interfaces }: DeviceDetailReply): ReactElement {
  const { offset } = usePaging();
  const href = (port: string): string =>
    withQuery(deviceHref(device.name, port), { offset: offset || undefined });
  const first: Column<InterfaceRow> = {
    title: 'Interface',
    value: 'name',
    cell: ({ name }): ReactNode => <a href={href(name)}>{name}</a>,
  };
  const empty = 'The device has not told of any yet.';
  return <Table label="Interfaces" rows={interfaces} columns={[first, ...COLUMNS]} empty={empty} />;
}

function PortFigures({ row }: { row: InterfaceRow | undefined }): ReactElement {
  if (!row) return <p className="none">The device does not list this interface at present.</p>;
  const { alias, mac, addresses, speedBps, values } = row;
  const figures = {
    In: formatBps(values.inBps),
    Out: formatBps(values.outBps),
    Load: formatPercent(values.utilizationPercent),
    Speed: formatBps(speedBps),
  };
  return (
    <>
      <div className="meta">
        <State is={portState(row)} /> {[alias, ...addresses, mac].filter(Boolean).join(' · ')}
      </div>
      <Figures figures={figures} />
    </>
  );
}

export function InterfaceView({ device, port }: { device: string; port: string }): ReactElement {
  const query = useDevice(device);
  const crumbs = (
    <>
      <a href="#/devices">Devices</a> / <DeviceLink device={device} />
    </>
  );
  const isHere = (end?: { device?: string; interface?: string }): boolean =>
    end?.device === device && end.interface === port;
  return (
    <>
      <ViewHeading title={`${device} ${port}`} above={crumbs}>
        <a className="button" href={withQuery('#/reports/specific', { device, interface: port })}>
          Report
        </a>
      </ViewHeading>
      <Loaded query={query}>
        {({ interfaces }): ReactNode => (
          <>
            <PortFigures row={interfaces.find(({ name }) => name === port)} />
            <OpenHere where={({ cause }): boolean => isHere(cause) || isHere(cause.peer)} />
            <HistorySection resources={[{ type: 'interface', device, interface: port }]} />
          </>
        )}
      </Loaded>
    </>
  );
}

import type { DowntimeReport } from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { useQueryParams } from '../app/location.ts';
import { formatDuration } from '../format/time.ts';
import { Loaded, Problem } from '../ui/feedback.tsx';
import { Section } from '../ui/layout.tsx';
import { DeviceLink } from '../ui/links.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';
import { CsvLink, PeriodSelect, ReportSiteSelect, Span, usePeriod } from './controls.tsx';

type DeviceTotals = DowntimeReport['devices'][number];
type SiteTotals = DowntimeReport['sites'][number];

const DURATIONS = [
  ['Without an answer', 'downSeconds'],
  ['Itself the cause', 'causeSeconds'],
  ['Unknown', 'unknownSeconds'],
] as const;

function totalsColumns<Row extends DeviceTotals | SiteTotals>(): Column<Row>[] {
  const durations = DURATIONS.map(([title, value]) => ({
    title,
    value,
    numeric: true,
    cell: (row: Row): string => formatDuration(row[value] * 1_000),
  }));
  return [{ title: 'Outages', value: 'outages', numeric: true }, ...durations];
}

const SITE_COLUMNS: Column<SiteTotals>[] = [
  { title: 'Site', value: 'site' },
  { title: 'Devices', value: 'devices', numeric: true },
  ...totalsColumns<SiteTotals>(),
];

const DEVICE_COLUMNS: Column<DeviceTotals>[] = [
  {
    title: 'Device',
    value: 'device',
    cell: (row): ReactNode => <DeviceLink device={row.device} />,
  },
  { title: 'Site', value: 'site' },
  ...totalsColumns<DeviceTotals>(),
];

export function Downtime(): ReactElement {
  const query = { ...usePeriod(), site: useQueryParams().site };
  const report = useApi<DowntimeReport>(withQuery('/downtime', query), { refreshMs: 60_000 });
  const csv = (by: string): ReactElement => <CsvLink report="downtime" query={{ ...query, by }} />;
  const empty = 'No outage in this period.';
  return (
    <>
      <div className="toolbar">
        <PeriodSelect />
        <ReportSiteSelect />
      </div>
      <Loaded query={report}>
        {({ from, to, incompleteBefore, sites, devices }): ReactNode => (
          <>
            {incompleteBefore && (
              <Problem>
                Outages that ended before <Time at={incompleteBefore} /> are no longer kept.
              </Problem>
            )}
            <Section title="By site" aside={csv('site')}>
              <Table label="Downtime by site" rows={sites} columns={SITE_COLUMNS} empty={empty} />
            </Section>
            <Section title="By device" aside={csv('device')}>
              <Table
                label="Downtime by device"
                rows={devices}
                columns={DEVICE_COLUMNS}
                empty={empty}
              />
            </Section>
            <small>
              <Span from={from} to={to} />. A site's figures are sums over its devices.
            </small>
          </>
        )}
      </Loaded>
    </>
  );
}

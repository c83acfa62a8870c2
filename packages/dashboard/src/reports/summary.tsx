import type { ReportThresholds, SummaryReport, SummaryRow } from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { setParams, useQueryParams } from '../app/location.ts';
import { formatAvailability, formatNumber, formatPercent } from '../format/numbers.ts';
import { Loaded } from '../ui/feedback.tsx';
import { fieldsOf } from '../ui/fields.tsx';
import { Pager, usePaging } from '../ui/pager.tsx';
import { State } from '../ui/state.tsx';
import { type Column, metricColumn, Table } from '../ui/table.tsx';
import { CsvLink, PeriodSelect, ReportSiteSelect, Span, usePeriod } from './controls.tsx';
import { ThresholdFields, thresholdsIn } from './thresholds.tsx';

/** Without SNMP, availability is judged by the answered pings. */
function isFlagged(row: SummaryRow, field: string): boolean {
  const fields = {
    utilization: 'utilizationPercent',
    availability: row.availabilityPercent === null ? 'reachablePercent' : 'availabilityPercent',
    downCount: 'downCount',
  };
  return row.flags.some((flag) => fields[flag] === field);
}

function flaggedColumn(
  title: string,
  value: 'utilizationPercent' | 'availabilityPercent' | 'downCount' | 'reachablePercent',
  format: (value: number | null) => string,
): Column<SummaryRow> {
  function cell(row: SummaryRow): ReactNode {
    const text = format(row[value]);
    if (!isFlagged(row, value)) return text;
    return <State is={text} tone={row.level === 'critical' ? 'critical' : 'warning'} />;
  }
  return { title, value, cell, numeric: true };
}

function SpecificLink({ row }: { row: SummaryRow }): ReactElement {
  const { days, first, last, job } = useQueryParams();
  const query = {
    device: row.device,
    interface: row.interface ?? undefined,
    days,
    first,
    last,
    job,
  };
  return <a href={withQuery('#/reports/specific', query)}>{row.device}</a>;
}

const COLUMNS: Column<SummaryRow>[] = [
  { title: 'Device', value: 'device', cell: (row): ReactNode => <SpecificLink row={row} /> },
  {
    title: 'Result',
    value: 'level',
    cell: ({ level }): ReactNode =>
      level === 'ok' ? <State is="OK" tone="good" /> : <State is={level} />,
  },
  { title: 'Site', value: 'site' },
  { title: 'Interface', value: 'interface' },
  flaggedColumn('Utilization', 'utilizationPercent', formatPercent),
  flaggedColumn('Availability', 'availabilityPercent', formatAvailability),
  flaggedColumn('Times down', 'downCount', formatNumber),
  flaggedColumn('Answered pings', 'reachablePercent', formatAvailability),
  metricColumn('Time observed', 'coveragePercent', (row) => row.coveragePercent),
];

function ThresholdForm({ thresholds }: { thresholds: ReportThresholds }): ReactElement {
  return (
    <details>
      <summary>
        Flags load from {thresholds.utilizationWarning}%, availability below{' '}
        {thresholds.availability}%, and going down {thresholds.downCount} or more times
      </summary>
      <form
        className="inline-form card"
        onSubmit={(event): void => {
          event.preventDefault();
          setParams(thresholdsIn(fieldsOf(event.currentTarget)));
        }}
      >
        <ThresholdFields values={thresholds} />
        <button type="submit">Apply</button>
      </form>
    </details>
  );
}

export function Summary(): ReactElement {
  const params = useQueryParams();
  const query = { ...usePeriod(), site: params.site, ...thresholdsIn(params) };
  const path = withQuery('/reports/summary', { ...query, ...usePaging() });
  const report = useApi<SummaryReport>(path, { refreshMs: 60_000 });
  return (
    <>
      <div className="toolbar">
        <PeriodSelect />
        <ReportSiteSelect />
        <CsvLink report="summary" query={query} />
      </div>
      <Loaded query={report}>
        {({ from, to, thresholds, rows, total }): ReactNode => (
          <>
            <ThresholdForm thresholds={thresholds} />
            <Table label="Summary" rows={rows} columns={COLUMNS} empty="No device to report on." />
            <Pager total={total} />
            <small>
              <Span from={from} to={to} />. Availability is running time as the device tells it by
              SNMP. A dash means unknown.
            </small>
          </>
        )}
      </Loaded>
    </>
  );
}

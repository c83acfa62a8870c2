import type { DeviceListReply, SpecificReport } from '@netverdict/manager';
import { type ReactElement, type ReactNode, useId, useState } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { setParams, useQueryParams } from '../app/location.ts';
import { useDevice } from '../devices/interfaces.tsx';
import { formatAvailability, formatNumber, formatPercent } from '../format/numbers.ts';
import { capitalized } from '../format/text.ts';
import { Empty, Loaded } from '../ui/feedback.tsx';
import { type Choices, ParamSelect, ParamTabs, useChoice } from '../ui/fields.tsx';
import { Section } from '../ui/layout.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { CsvLink, PeriodSelect, Span, usePeriod } from './controls.tsx';

const MAX_BAR_LABELS = 6;

const MODES: Choices = [
  ['hour', 'Hour of day'],
  ['day', 'Day'],
  ['week', 'Week'],
  ['month', 'Month'],
  ['total', 'Total'],
];

type Item = SpecificReport['items'][number];
type Row = SpecificReport['rows'][number];

function formatItem({ name, unit }: Item, { values }: Row): string {
  if (/availab|reachab/i.test(name)) return formatAvailability(values[name]);
  return unit === 'percent' ? formatPercent(values[name]) : formatNumber(values[name]);
}

function titleOf({ title, unit }: Item): string {
  return capitalized(unit.endsWith('/s') ? `${title}, ${unit}` : title);
}

function Bars({ item, rows }: { item: Item; rows: Row[] }): ReactElement {
  const valueIn = (row: Row): number => row.values[item.name] ?? -1;
  const peak = rows.reduce((best, row) => (valueIn(row) > valueIn(best) ? row : best));
  if (valueIn(peak) < 0) return <p className="none">Nothing was recorded for this item.</p>;
  const labelEvery = Math.ceil(rows.length / MAX_BAR_LABELS);
  return (
    <figure className="card">
      <figcaption>
        Highest: {formatItem(item, peak)} ({peak.period})
      </figcaption>
      <div className="bars" aria-hidden="true">
        {rows.map((row, index) => (
          <div key={row.period} title={`${row.period}: ${formatItem(item, row)}`}>
            {valueIn(row) >= 0 && (
              <span style={{ height: `${(100 * valueIn(row)) / (valueIn(peak) || 1)}%` }} />
            )}
            {index % labelEvery === 0 && <small>{row.period}</small>}
          </div>
        ))}
      </div>
    </figure>
  );
}

function SpecificBody(report: SpecificReport): ReactElement {
  const { device, from, to, timeZone, notes, items, rows } = report;
  const choices = items.map((item) => [item.name, titleOf(item)] as const);
  const chosen = useChoice('item', choices);
  const drawn = items.find(({ name }) => name === chosen);
  const columns = items.map(
    (item): Column<Row> => ({
      title: titleOf(item),
      numeric: true,
      value: ({ values }): number | null | undefined => values[item.name],
      cell: (row): string => formatItem(item, row),
    }),
  );
  const period: Column<Row> = { title: 'Period', value: 'period' };
  return (
    <Section
      title={`${device} ${report.interface ?? ''}`}
      aside={<ParamSelect param="item" label="Item to draw" choices={choices} />}
    >
      {drawn && rows.length > 1 && <Bars item={drawn} rows={rows} />}
      <Table label="Report" rows={rows} columns={[period, ...columns]} />
      <small>
        <Span from={from} to={to} />, in periods of {timeZone}. A dash means unknown.{' '}
        {notes.join(' ')}
      </small>
    </Section>
  );
}

function DeviceInput({ device }: { device: string }): ReactElement {
  const [typed, setTyped] = useState(device);
  const listId = useId();
  const path = withQuery('/devices', { q: typed.trim(), limit: 50 });
  const found = useApi<DeviceListReply>(path, { refreshMs: false, keepPrevious: true });
  const names = found.data?.devices.map(({ name }) => name) ?? [];
  function choose(name: string): void {
    if (name !== device) setParams({ device: name, interface: '' });
  }
  return (
    <>
      <input
        type="search"
        aria-label="Device"
        placeholder="Device"
        list={listId}
        value={typed}
        onChange={({ target }): void => {
          setTyped(target.value);
          if (names.includes(target.value)) choose(target.value);
        }}
        onKeyDown={({ key }): void => {
          if (key === 'Enter') choose(typed);
        }}
      />
      <datalist id={listId}>
        {names.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}

function InterfaceSelect({ device }: { device: string }): ReactElement {
  const ports = useDevice(device).data?.interfaces.map(({ name }) => [name, name] as const) ?? [];
  return (
    <ParamSelect
      param="interface"
      label="Interface"
      choices={[['', 'Busiest interface'], ...ports]}
    />
  );
}

export function Specific(): ReactElement {
  const { device = '', interface: port } = useQueryParams();
  const query = { device, interface: port, mode: useChoice('mode', MODES), ...usePeriod() };
  const path = device ? withQuery('/reports/specific', query) : undefined;
  const report = useApi<SpecificReport>(path, { refreshMs: 60_000 });
  return (
    <>
      <div className="toolbar">
        <DeviceInput device={device} />
        {device && <InterfaceSelect device={device} />}
        <PeriodSelect />
        <ParamTabs param="mode" label="By" choices={MODES} />
        {device && <CsvLink report="specific" query={query} />}
      </div>
      {device ? (
        <Loaded query={report}>{(reply): ReactNode => <SpecificBody {...reply} />}</Loaded>
      ) : (
        <Empty icon="bars" title="Choose a device">
          <p>Its traffic, errors and availability are shown by hour, day, week or month.</p>
        </Empty>
      )}
    </>
  );
}

import type { DeviceDetailReply, DeviceRow } from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { withQuery } from '../api/client.ts';
import { HistorySection } from '../charts/history-section.tsx';
import type { Measured } from '../charts/specs.ts';
import { formatBytes, formatMetric, formatPercent } from '../format/numbers.ts';
import { UNKNOWN } from '../format/text.ts';
import { formatDuration } from '../format/time.ts';
import { involves } from '../incidents/filter.ts';
import { OpenHere } from '../incidents/open-here.tsx';
import { deviceNode } from '../map/marks.ts';
import { Loaded } from '../ui/feedback.tsx';
import { Facts, Section, ViewHeading } from '../ui/layout.tsx';
import { Figures, Meter } from '../ui/meter.tsx';
import { Pager } from '../ui/pager.tsx';
import { State } from '../ui/state.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';
import { PollState } from './devices-view.tsx';
import { InterfaceTable, useDevice } from './interfaces.tsx';

const DISKS_CHARTED = 3;

const DISK_COLUMNS: Column<DeviceRow['disks'][number]>[] = [
  { title: 'Mount point', value: 'name' },
  {
    title: 'Size',
    value: 'sizeBytes',
    numeric: true,
    cell: (disk): string => formatBytes(disk.sizeBytes),
  },
  {
    title: 'Used',
    value: 'usedPercent',
    numeric: true,
    cell: (disk): ReactNode => <Meter percent={disk.usedPercent} />,
  },
];

function figuresOf(device: DeviceRow): Record<string, string> {
  const { rttMs, lossPercent, cpuPercent, memoryPercent, uptimeSeconds, poll } = device;
  const pinged = { 'Round trip': formatMetric('rttMs', rttMs), Loss: formatPercent(lossPercent) };
  if (!poll) return pinged;
  return {
    ...pinged,
    CPU: formatPercent(cpuPercent),
    Memory: formatPercent(memoryPercent),
    Uptime: uptimeSeconds === null ? UNKNOWN : formatDuration(uptimeSeconds * 1_000),
  };
}

function chartedOf({ name: device, poll, disks }: DeviceRow): Measured[] {
  const fullest = disks.toSorted((a, b) => (b.usedPercent ?? 0) - (a.usedPercent ?? 0));
  const polled: Measured[] = [
    { type: 'device', device },
    ...fullest
      .slice(0, DISKS_CHARTED)
      .map(({ name }) => ({ type: 'storage' as const, device, name })),
  ];
  return [{ type: 'reachability', device }, ...(poll ? polled : [])];
}

function PollHealth({ device, pings }: DeviceDetailReply): ReactElement {
  const { poll, silentAddresses, description, labels } = device;
  const pingFacts = pings.map(({ agent, reachable, since }) => [
    `Ping from ${agent}`,
    <span key={agent}>
      <State is={reachable ? 'answers' : 'silent'} tone={reachable ? 'good' : 'critical'} /> since{' '}
      <Time at={since} />
    </span>,
  ]);
  const facts = {
    ...Object.fromEntries(pingFacts),
    'Silent addresses': silentAddresses.join(', '),
    SNMP: (
      <>
        <PollState poll={poll} />{' '}
        {poll?.since && (
          <>
            since <Time at={poll.since} />
          </>
        )}
      </>
    ),
    Problem: poll?.problem,
    Quirks: poll && (poll.quirks.join(', ') || 'None detected'),
    Description: description,
    Labels: Object.entries(labels)
      .map(([name, value]) => `${name}=${value}`)
      .join(', '),
  };
  return (
    <Section title="Poll health">
      <div className="card">
        <Facts facts={facts} />
      </div>
    </Section>
  );
}

function DeviceBody(reply: DeviceDetailReply): ReactElement {
  const { device, totalInterfaces } = reply;
  return (
    <>
      <div className="meta">
        <State is={device.state} /> {[device.site, ...device.addresses].join(' · ')}
      </div>
      <OpenHere where={(incident): boolean => involves(incident, device.name)} />
      <Figures figures={figuresOf(device)} />
      <HistorySection resources={chartedOf(device)} />
      {device.poll && (
        <Section title="Interfaces">
          <InterfaceTable {...reply} />
          <Pager total={totalInterfaces} />
        </Section>
      )}
      <div className="columns">
        <PollHealth {...reply} />
        {device.disks.length > 0 && (
          <Section title="Disks">
            <Table label="Disks" rows={device.disks} columns={DISK_COLUMNS} />
          </Section>
        )}
      </div>
    </>
  );
}

export function DeviceView({ device }: { device: string }): ReactElement {
  const query = useDevice(device);
  return (
    <>
      <ViewHeading title={device} above={<a href="#/devices">Devices</a>}>
        <a className="button" href={withQuery('#/', { state: 'all', device })}>
          Its incidents
        </a>
        <a className="button" href={withQuery('#/map', { node: deviceNode(device) })}>
          On the map
        </a>
        <a className="button" href={withQuery('#/reports/specific', { device })}>
          Report
        </a>
      </ViewHeading>
      <Loaded query={query}>{(reply): ReactElement => <DeviceBody {...reply} />}</Loaded>
    </>
  );
}

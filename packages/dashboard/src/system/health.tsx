import type { Status } from '@netverdict/manager';
import type { ReactElement, ReactNode } from 'react';
import { useStatus } from '../api/queries.ts';
import { formatNumber } from '../format/numbers.ts';
import { capitalized, UNKNOWN } from '../format/text.ts';
import { Loaded, Problem } from '../ui/feedback.tsx';
import { Section } from '../ui/layout.tsx';
import { Figures } from '../ui/meter.tsx';
import { State } from '../ui/state.tsx';
import { type Column, metricColumn, Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';

const AGENT_COLUMNS: Column<Status['agents'][number]>[] = [
  { title: 'Agent', value: 'name' },
  { title: 'State', value: 'state', cell: ({ state }): ReactNode => <State is={state} /> },
  { title: 'Site', value: 'site' },
  {
    title: 'Last heard',
    value: 'lastSeenAt',
    cell: ({ lastSeenAt }): ReactNode => (lastSeenAt ? <Time at={lastSeenAt} /> : UNKNOWN),
  },
  metricColumn('Clock offset', 'clockOffsetMs', (agent) => agent.clockOffsetMs),
  metricColumn('Dropped batches', 'count', (agent) => agent.droppedBatches),
];

const MANAGER_COLUMNS: Column<Status['managers'][number]>[] = [
  { title: 'Manager', value: 'id' },
  metricColumn('Partitions', 'count', (manager) => manager.partitions),
];

const PARTITION_COLUMNS: Column<Status['partitions'][number]>[] = [
  { title: 'Partition', value: 'name' },
  {
    title: 'Owner',
    value: 'owner',
    cell: ({ owner }): ReactNode => owner ?? <State is="none" tone="critical" />,
  },
  metricColumn('Lag', 'count', (partition) => partition.lag),
  metricColumn('Processed', 'count', (partition) => partition.processed),
  metricColumn('Set aside', 'count', (partition) => partition.setAside),
];

function HealthBody({ problems, agents, managers, partitions }: Status): ReactElement {
  const lags = partitions.flatMap(({ lag }) => lag ?? []);
  const figures = {
    'Agents reporting': `${agents.filter(({ state }) => state === 'up').length} of ${agents.length}`,
    Managers: String(managers.length),
    'Partitions owned': `${partitions.filter(({ owner }) => owner).length} of ${partitions.length}`,
    'Messages waiting':
      lags.length > 0 ? formatNumber(lags.reduce((sum, lag) => sum + lag)) : UNKNOWN,
  };
  return (
    <>
      {problems.map((problem) => (
        <Problem key={problem}>{capitalized(problem)}.</Problem>
      ))}
      <Figures figures={figures} />
      <Section title="Agents">
        <Table label="Agents" rows={agents} columns={AGENT_COLUMNS} />
      </Section>
      <Section title="Managers">
        <Table label="Managers" rows={managers} columns={MANAGER_COLUMNS} />
      </Section>
      <Section title="Shards and stages">
        <Table label="Shards and stages" rows={partitions} columns={PARTITION_COLUMNS} />
      </Section>
    </>
  );
}

export function Health(): ReactElement {
  return (
    <Loaded query={useStatus()}>{(status): ReactElement => <HealthBody {...status} />}</Loaded>
  );
}

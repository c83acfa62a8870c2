import { type Incident, SEVERITIES } from '@netverdict/proto';
import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { OPEN_INCIDENTS_MAP } from '../alarms/index.ts';
import type { ManagerContext } from '../api/route-context.ts';
import { DELIVERY_LOG_MAP, type DeliveryRecord } from '../notify/delivery-queue.ts';
import { addDeviceMetrics } from './device-metrics.ts';
import { readStatus } from './status.ts';

type Point = [labels: Record<string, string>, value: number | null];

/** Names that end in `_total` are counters. Unknown values are left out. */
function addMetric(registry: Registry, name: string, help: string, points: Point[]): void {
  const labelNames = Object.keys(points[0]?.[0] ?? {});
  const options = { name: `netverdict_${name}`, help, labelNames, registers: [registry] };
  const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
  for (const [labels, value] of points) {
    if (value !== null) metric.inc(labels, value);
  }
}

async function addClusterMetrics(registry: Registry, context: ManagerContext): Promise<void> {
  const { agents, managers, partitions } = await readStatus(context);
  const perAgent = (read: (agent: (typeof agents)[number]) => number | null): Point[] =>
    agents.map((agent) => [{ agent: agent.name, site: agent.site }, read(agent)]);
  const perPartition = (field: 'lag' | 'processed' | 'setAside'): Point[] =>
    partitions.map((partition) => [{ partition: partition.name }, partition[field]]);
  const incidents = [...(await context.stored.decided<Incident>(OPEN_INCIDENTS_MAP)).values()];
  const deliveries = [
    ...(await context.stored.notified<DeliveryRecord>(DELIVERY_LOG_MAP)).values(),
  ];

  const table: [name: string, help: string, points: Point[]][] = [
    ['managers', 'Live managers', [[{}, managers.length]]],
    [
      'partitions_unowned',
      'Partitions that no manager runs',
      [[{}, partitions.filter(({ owner }) => owner === null).length]],
    ],
    ['partition_lag_messages', 'Messages that wait to be read', perPartition('lag')],
    ['messages_processed_total', 'Messages read and committed', perPartition('processed')],
    ['messages_set_aside_total', 'Messages that could not be used', perPartition('setAside')],
    ['agent_up', 'Whether its heartbeats arrive', perAgent(({ state }) => Number(state === 'up'))],
    [
      'agent_problems',
      'Its parts that report a problem',
      perAgent(({ problems }) => problems.length),
    ],
    [
      'agent_clock_offset_seconds',
      'How far its clock is behind',
      perAgent(({ clockOffsetMs }) => clockOffsetMs && clockOffsetMs / 1000),
    ],
    [
      'agent_dropped_batches_total',
      'Batches that it discarded',
      perAgent(({ droppedBatches }) => droppedBatches),
    ],
    [
      'open_incidents',
      'Open incidents',
      SEVERITIES.map((severity) => [
        { severity },
        incidents.filter((incident) => incident.severity === severity).length,
      ]),
    ],
    [
      'deliveries',
      'Notifications in the delivery log',
      ['pending', 'delivered', 'failed'].map((status) => [
        { status },
        deliveries.filter((record) => record.status === status).length,
      ]),
    ],
  ];
  for (const [name, help, points] of table) addMetric(registry, name, help, points);
}

let processMetrics: Registry | undefined;

/** The Prometheus text format. A manager without Redis still reports on itself. */
export async function renderMetrics(context: ManagerContext): Promise<string> {
  if (processMetrics === undefined) {
    processMetrics = new Registry();
    collectDefaultMetrics({ register: processMetrics });
  }
  const registry = Registry.merge([processMetrics]);
  const isHealthy = context.problems().length === 0;
  addMetric(registry, 'healthy', 'Whether this manager reaches NATS and Redis', [
    [{}, Number(isHealthy)],
  ]);
  if (context.redis.status === 'ready') {
    await addClusterMetrics(registry, context);
    if (context.settings.history.prometheus) await addDeviceMetrics(registry, context);
  }
  return registry.metrics();
}

import { z } from 'zod';
import { HEARTBEATS_MAP, type LastHeartbeat } from '../agents/heartbeats.ts';
import type { ManagerContext } from '../api/route-context.ts';
import type { ClusterView } from '../cluster/leases.ts';
import { PARTITIONS } from '../cluster/partition-names.ts';
import { readProgress } from '../store/partition-store.ts';

const SILENT_AFTER_HEARTBEATS = 4;
const MIN_SILENCE_MS = 5_000;

export const statusSchema = z.object({
  problems: z.array(z.string()).describe('All that needs attention, as sentences'),
  agents: z.array(
    z.object({
      name: z.string(),
      site: z.string(),
      state: z.enum(['up', 'silent', 'never-seen']),
      lastSeenAt: z.string().nullable(),
      clockOffsetMs: z.number().nullable(),
      droppedBatches: z.number().nullable(),
      problems: z.array(z.string()),
    }),
  ),
  managers: z.array(z.object({ id: z.string(), partitions: z.number() })),
  receivers: z.number().describe('How many are configured under `notify`'),
  partitions: z.array(
    z.object({
      name: z.string(),
      owner: z.string().nullable(),
      lag: z.number().nullable().describe('Messages that wait to be read'),
      processed: z.number(),
      setAside: z.number(),
    }),
  ),
});

export type Status = z.output<typeof statusSchema>;

async function agentStatus({ catalog, stored }: ManagerContext): Promise<Status['agents']> {
  const heartbeats = await stored.evaluated<LastHeartbeat>(HEARTBEATS_MAP);
  const silenceMs = Math.max(MIN_SILENCE_MS, SILENT_AFTER_HEARTBEATS * catalog.heartbeatMs);
  return [...catalog.agents.values()].map(({ name, site }) => {
    const last = heartbeats.get(name);
    const heard = last && (Date.now() - last.timeMs > silenceMs ? 'silent' : 'up');
    return {
      name,
      site,
      state: heard ?? 'never-seen',
      lastSeenAt: last ? new Date(last.timeMs).toISOString() : null,
      clockOffsetMs: last?.clockOffsetMs ?? null,
      droppedBatches: last?.droppedBatches ?? null,
      problems:
        last?.collectors.flatMap((part) => (part.problem ? `${part.name}: ${part.problem}` : [])) ??
        [],
    };
  });
}

function problemsOf({ agents, partitions }: Omit<Status, 'problems'>, view: ClusterView): string[] {
  const problems = agents.flatMap(({ name, state, problems: own }) => {
    if (state === 'up') return own.map((problem) => `agent ${name}, ${problem}`);
    return `agent ${name} ${state === 'silent' ? 'is silent' : 'has never reported'}`;
  });
  const unowned = partitions.filter(({ owner }) => owner === null).map(({ name }) => name);
  if (unowned.length > 0) problems.push(`no manager runs ${unowned.join(', ')}`);
  const inventories = new Set(Object.values(view.leases).flatMap((lease) => lease.inventory ?? []));
  if (inventories.size > 1) problems.push('the managers have different inventories');
  return problems;
}

/** The health of the whole installation, as any manager can see it. */
export async function readStatus(context: ManagerContext): Promise<Status> {
  const view = context.cluster;
  const partitions = await Promise.all(
    PARTITIONS.map(async (name) => {
      const { processed, setAside } = await readProgress(context.redis, name);
      const lease = view.leases[name];
      return { name, owner: lease?.owner ?? null, lag: lease?.lag ?? null, processed, setAside };
    }),
  );
  const managers = view.managers.toSorted().map((id) => ({
    id,
    partitions: partitions.filter(({ owner }) => owner === id).length,
  }));
  const receivers = context.settings.notify.length;
  const status = { agents: await agentStatus(context), managers, receivers, partitions };
  return { problems: [...context.problems(), ...problemsOf(status, view)], ...status };
}

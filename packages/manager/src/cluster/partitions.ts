import { once } from 'node:events';
import { ANY, streams, subjects } from '@netverdict/proto';
import { serveAssignments } from '../agents/assignment-service.ts';
import type { ManagerContext } from '../api/route-context.ts';
import { buildNotifyStage } from '../notify/index.ts';
import { buildDecideStage } from './decide-stage.ts';
import { DECIDE, NOTIFY, SHARDS } from './partition-names.ts';
import { buildShardStage } from './shard-stage.ts';
import type { PartitionSpec, Stage, StageHost } from './stage.ts';

/** One manager at a time answers the agents, so that they get one view of who polls what. */
async function answerAgents(context: ManagerContext, signal: AbortSignal): Promise<void> {
  const service = serveAssignments(context);
  if (!signal.aborted) await once(signal, 'abort');
  service.stop();
}

/** All the work that managers share out among themselves. */
export function partitionsOf(
  context: ManagerContext,
  shardsAreCaughtUp: () => boolean,
): PartitionSpec[] {
  function buildDecide(host: StageHost): Stage {
    const stage = buildDecideStage(host, context, shardsAreCaughtUp);
    return {
      ...stage,
      async run(signal): Promise<void> {
        await Promise.all([stage.run?.(signal), answerAgents(context, signal)]);
      },
    };
  }

  return [
    { name: DECIDE, stream: streams.symptoms, subject: subjects.symptoms, build: buildDecide },
    {
      name: NOTIFY,
      stream: streams.incidents,
      subject: subjects.incidents(ANY, ANY),
      build: (host): Stage => buildNotifyStage(host, context),
    },
    ...SHARDS.map((name, shard) => ({
      name,
      stream: streams.observations,
      subject: subjects.observations(shard, ANY),
      build: (host: StageHost): Stage => buildShardStage(name, host, context),
    })),
  ];
}

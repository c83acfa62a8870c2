import type { Heartbeat } from '@netverdict/proto';
import type { Observer, PartContext } from '../pipeline/parts.ts';

export const HEARTBEATS_MAP = 'heartbeats';

export type LastHeartbeat = Omit<Heartbeat, 'addresses' | 'gateways' | 'resolutions'> & {
  timeMs: number;
};

/** Keeps each agent's latest word on its own health, for `status`. */
export function createHeartbeatKeeper({ state, catalog }: PartContext): Observer {
  const heartbeats = state.hot<LastHeartbeat>(HEARTBEATS_MAP);
  for (const agent of heartbeats.keys()) {
    if (!catalog.agents.has(agent)) heartbeats.delete(agent);
  }
  return {
    observe(observation): void {
      if (observation.type !== 'heartbeat') return;
      const { collectors, droppedBatches, clockOffsetMs } = observation.heartbeat;
      const { agent, timeMs } = observation;
      heartbeats.set(agent, { collectors, droppedBatches, clockOffsetMs, timeMs });
    },
  };
}

import type { FlowWindow } from '@netverdict/proto';
import type { PartContext, Sampler } from '../pipeline/parts.ts';
import { resourceKey, type Sample } from '../pipeline/sample.ts';

/** Below this, the entropy of a window says more about chance than about the traffic. */
const MIN_ENTROPY_PACKETS = 100;

function windowValues(window: FlowWindow): Sample['values'] {
  const seconds = window.durationMs / 1000;
  const values: Sample['values'] = {
    seconds,
    pps: window.packets / seconds,
    bps: (8 * window.bytes) / seconds,
    broadcastPps: window.broadcast / seconds,
    multicastPps: window.multicast / seconds,
    broadcastPercent: (100 * window.broadcast) / window.packets,
    repeatedPps: (window.repeatedFrames ?? Number.NaN) / seconds,
    repeatedSources: window.repeatedSources ?? Number.NaN,
    droppedPercent: (100 * window.dropped) / Math.max(1, window.packets + window.dropped),
  };
  for (const { feature, bits, distinct, packets } of window.entropy) {
    if (packets < MIN_ENTROPY_PACKETS) continue;
    values[`${feature}EntropyBits`] = bits;
    values[`${feature}Entropy`] = distinct > 1 ? bits / Math.log2(distinct) : 0;
  }
  return Object.fromEntries(Object.entries(values).filter(([, value]) => Number.isFinite(value)));
}

/** One `segment` sample per window. Agents that see the same segment are told apart by `name`. */
export function createFlowSampler({ catalog }: PartContext): Sampler {
  return {
    sample(observation): Sample[] {
      if (observation.type !== 'flows') return [];
      const { agent, timeMs, flows } = observation;
      const site = catalog.agents.get(agent)?.site;
      if (site === undefined || !(flows.durationMs > 0)) return [];
      const { segment, source, topHosts, topServices, addressConflicts } = flows;
      const resource = { type: 'segment', site, segment, name: agent };
      return [
        {
          resource,
          key: resourceKey(resource),
          agent,
          timeMs,
          intervalMs: catalog.intervals.flowsMs,
          values: windowValues(flows),
          details: { source, topHosts, topServices, addressConflicts },
        },
      ];
    },
  };
}

import type { PartContext, Sampler } from '../pipeline/parts.ts';
import { resourceKey, type Sample } from '../pipeline/sample.ts';
import type { Keyed } from './snmp/poll-samples.ts';

const finite = (value = Number.NaN): number | undefined =>
  Number.isFinite(value) ? value : undefined;

/** One `reachability` sample per device that was probed. */
export function createPingSampler({ catalog }: PartContext): Sampler {
  const byAgent = new Map<string, Map<string, Keyed>>();

  function keyed(agent: string, site: string, device: string): Keyed {
    if (!byAgent.has(agent)) byAgent.set(agent, new Map());
    const byDevice = byAgent.get(agent) as Map<string, Keyed>;
    let known = byDevice.get(device);
    if (known === undefined) {
      const resource = { type: 'reachability', site, device, name: agent };
      known = { resource, key: resourceKey(resource) };
      byDevice.set(device, known);
    }
    return known;
  }

  return {
    sample(observation): Sample[] {
      if (observation.type !== 'ping') return [];
      const { agent, timeMs, ping } = observation;
      const samples: Sample[] = [];
      ping.devices.forEach((device, row) => {
        const site = catalog.devices.get(device)?.site;
        const sent = ping.sent[row] ?? 0;
        if (site === undefined || sent === 0) return;
        const values = {
          reachable: ping.received[row] ? 1 : 0,
          rttMs: finite(ping.rttMs?.[row]),
          jitterMs: finite(ping.jitterMs?.[row]),
          lossPercent: finite(ping.lossPercent?.[row]),
        };
        const { resource, key } = keyed(agent, site, device);
        const intervalMs = catalog.intervals.pingMs;
        samples.push({ resource, key, agent, timeMs, intervalMs, values, details: undefined });
      });
      return samples;
    },
  };
}

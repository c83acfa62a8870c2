import type { PartContext, Sampler } from '../pipeline/parts.ts';
import { resourceKey, type Sample } from '../pipeline/sample.ts';

/** One `reachability` sample per device that was probed. */
export function createPingSampler({ catalog }: PartContext): Sampler {
  return {
    sample(observation): Sample[] {
      if (observation.type !== 'ping') return [];
      const { agent, timeMs, ping } = observation;
      const samples: Sample[] = [];
      ping.devices.forEach((device, row) => {
        const site = catalog.devices.get(device)?.site;
        const sent = ping.sent[row] ?? 0;
        if (site === undefined || sent === 0) return;
        const values: Sample['values'] = { reachable: ping.received[row] ? 1 : 0 };
        for (const name of ['rttMs', 'jitterMs', 'lossPercent'] as const) {
          const value = ping[name]?.[row] ?? Number.NaN;
          if (Number.isFinite(value)) values[name] = value;
        }
        const resource = { type: 'reachability', site, device, name: agent };
        const intervalMs = catalog.intervals.pingMs;
        samples.push({ resource, key: resourceKey(resource), agent, timeMs, intervalMs, values });
      });
      return samples;
    },
  };
}

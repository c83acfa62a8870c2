import { known, type Sample } from '../pipeline/sample.ts';
import type { Gather } from './rule-file.ts';

type Row = Record<string, string | number | undefined>;

const TOP_ROWS = 10;
/** A row that missed a poll is still recent; one that missed more is gone. */
const RECENT_INTERVALS = 2.5;

/**
 * Keeps the newest samples of the devices on which a rule is about to hold, so that its fact can
 * carry their busiest ports or hosts. Nothing is stored: after a restart the next poll refills it.
 */
export class Gatherer {
  readonly #devices = new Map<string, { untilMs: number; samples: Map<string, Sample> }>();

  /** Asks for this sample's device to be followed for a few more polls. */
  follow({ resource: { device }, timeMs, intervalMs }: Sample): void {
    if (device === undefined) return;
    const samples = this.#devices.get(device)?.samples ?? new Map();
    this.#devices.set(device, { untilMs: timeMs + 2 * RECENT_INTERVALS * intervalMs, samples });
  }

  offer(sample: Sample): void {
    const { device } = sample.resource;
    if (this.#devices.size === 0 || device === undefined) return;
    const followed = this.#devices.get(device);
    if (followed === undefined) return;
    if (sample.timeMs > followed.untilMs) this.#devices.delete(device);
    else followed.samples.set(sample.key, sample);
  }

  /** The top rows, each with its `rate` and its `share` of their sum. Ties go to the lowest name. */
  rank({ on, by, samePort }: Gather, around: Sample): Row[] {
    const oldestMs = around.timeMs - RECENT_INTERVALS * around.intervalMs;
    const rateOf = (sample: Sample): number => sample.values[by] ?? 0;
    const top = [...(this.#devices.get(around.resource.device ?? '')?.samples.values() ?? [])]
      .filter((sample) => sample.resource.type === on && sample.timeMs >= oldestMs)
      .filter(({ resource }) => !samePort || resource.interface === around.resource.interface)
      .filter((sample) => rateOf(sample) > 0)
      .sort((a, b) => rateOf(b) - rateOf(a) || (a.key < b.key ? -1 : 1))
      .slice(0, TOP_ROWS);
    const total = top.reduce((sum, sample) => sum + rateOf(sample), 0);
    return top.map((sample) => {
      const { device, interface: port, name } = sample.resource;
      const place = name === undefined ? { device, interface: port } : { instance: name };
      return {
        ...known(sample.values),
        ...place,
        rate: rateOf(sample),
        share: (100 * rateOf(sample)) / total,
      };
    });
  }
}

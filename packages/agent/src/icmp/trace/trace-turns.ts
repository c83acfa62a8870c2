import { ownAddresses } from '../../own-addresses.ts';
import { isWithin, parseRange } from '../address-ranges.ts';
import type { Endpoint } from '../endpoint.ts';
import type { DeviceProbe } from '../monitor/device-probe.ts';

/** The subnets that this machine is attached to, loopback included, in CIDR notation. */
export function readOwnSubnets(): string[] {
  return ownAddresses().flatMap(({ cidr }) => cidr ?? []);
}

/** Equal within a /24 or a /64, whose devices usually share their path. */
function neighbourhoodOf({ family, words: [first = 0, second] }: Endpoint): number | string {
  return family === 4 ? first >> 8 : `${first} ${second}`;
}

/**
 * Says which device to trace next. Each that answers has one turn in a round, and one of every
 * neighbourhood comes first, so that the outline of the network is known early.
 */
export class TraceTurns {
  readonly #waiting: Set<DeviceProbe>;
  readonly #neighbourhoods = new Set<number | string>();

  constructor(devices: Iterable<DeviceProbe>) {
    this.#waiting = new Set(devices);
  }

  /** Undefined while none is left that answers. No router lies before those on `ownSubnets`. */
  next(ownSubnets: string[]): DeviceProbe | undefined {
    const ownRanges = ownSubnets.map(parseRange);
    let turn: { device: DeviceProbe; endpoint: Endpoint } | undefined;
    for (const device of this.#waiting) {
      const endpoint = device.addresses.find(({ state }) => state === 'up')?.endpoint;
      if (endpoint === undefined) continue;
      const isFirst = !this.#neighbourhoods.has(neighbourhoodOf(endpoint));
      if (turn !== undefined && !isFirst) continue;
      if (isWithin(ownRanges, endpoint)) {
        this.#waiting.delete(device);
        continue;
      }
      turn = { device, endpoint };
      if (isFirst) break;
    }
    if (turn === undefined) return undefined;
    this.#waiting.delete(turn.device);
    this.#neighbourhoods.add(neighbourhoodOf(turn.endpoint));
    return turn.device;
  }
}

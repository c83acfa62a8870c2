import { append } from '../collections.ts';
import type { ScenarioEnd } from './scenario.ts';

export type Plug = Required<ScenarioEnd>;
export type Cable = [Plug, Plug];

/** A scenario's links, with a name for every port: `to-b`, then `to-b-2` for a parallel link. */
export class Wiring {
  readonly cables: Cable[] = [];
  readonly #byPair = new Map<string, Cable[]>();

  constructor(links: [ScenarioEnd, ScenarioEnd][]) {
    for (const [a, b] of links) {
      if (a.device === b.device) continue;
      const count = this.#between(a, b).length + 1;
      const plug = (own: ScenarioEnd, peer: ScenarioEnd): Plug => ({
        device: own.device,
        interface: own.interface ?? `to-${peer.device}${count > 1 ? `-${count}` : ''}`,
      });
      const cable: Cable = [plug(a, b), plug(b, a)];
      this.cables.push(cable);
      append(this.#byPair, `${a.device}\n${b.device}`, cable);
      append(this.#byPair, `${b.device}\n${a.device}`, [cable[1], cable[0]]);
    }
  }

  /** Every cable between two devices, or just the one on a named port. */
  find(a: ScenarioEnd, b: ScenarioEnd): Cable[] {
    const matches = (wanted: ScenarioEnd, plug: Plug): boolean =>
      (wanted.interface ?? plug.interface) === plug.interface;
    return this.#between(a, b).filter(([near, far]) => matches(a, near) && matches(b, far));
  }

  #between(a: ScenarioEnd, b: ScenarioEnd): Cable[] {
    return this.#byPair.get(`${a.device}\n${b.device}`) ?? [];
  }
}

import type { Heartbeat } from '@netverdict/proto';

const MAX_RESOLUTIONS = 4_096;
/** A manager may have missed some, or lost its state. */
const HEARTBEATS_PER_REPEAT = 60;

/**
 * Picks what a heartbeat tells of the agent's ARP table. With it, switches' forwarding tables
 * place the hosts on the agent's own subnet, even where no polled router knows them.
 */
export class Resolutions {
  readonly #watched: ReadonlySet<string>;
  readonly #told = new Map<string, string>();
  #heartbeats = 0;

  /** Other neighbours than those at `watched` are never told. */
  constructor(watched: Iterable<string>) {
    this.#watched = new Set(watched);
  }

  /** To be called once for each heartbeat. */
  news(arpTable: ReadonlyMap<string, string>): NonNullable<Heartbeat['resolutions']> {
    if (++this.#heartbeats % HEARTBEATS_PER_REPEAT === 0) this.#told.clear();
    const fresh = [...arpTable]
      .filter(([ip, mac]) => this.#watched.has(ip) && this.#told.get(ip) !== mac)
      .slice(0, MAX_RESOLUTIONS);
    for (const [ip, mac] of fresh) this.#told.set(ip, mac);
    return fresh.map(([ip, mac]) => ({ ip, mac }));
  }
}

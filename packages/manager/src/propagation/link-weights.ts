import type { State, StateMap } from '../store/state.ts';
import { type Hop, hopKey, reversed } from './ranking.ts';
import type { PropagationSettings } from './settings.ts';

const HALF_LIFE_MS = 90 * 86_400_000;
const TRAINED_AFTER_EPISODES = 5;

/** How likely anomalous traffic takes a link in one direction, learned from past episodes. */
export class LinkWeights {
  readonly #counts: StateMap<{ count: number; halvings: number }>;
  readonly #configured: Map<string, number>;

  constructor(state: State, configured: PropagationSettings['weights']) {
    this.#counts = state.hot('propagation.counts');
    this.#configured = new Map(configured.map((entry) => [hopKey(entry), entry.weight]));
  }

  weight(hop: Hop, atMs: number): number {
    const learned = (this.#count(hop, atMs) + 1) / (this.#countBothWays(hop, atMs) + 2);
    return this.#configured.get(hopKey(hop)) ?? learned;
  }

  isTrained(hop: Hop, atMs: number): boolean {
    if (this.#configured.has(hopKey(hop))) return true;
    return this.#countBothWays(hop, atMs) >= TRAINED_AFTER_EPISODES;
  }

  learn(hop: Hop, nowMs: number): void {
    const halvings = Math.floor(nowMs / HALF_LIFE_MS);
    this.#counts.set(hopKey(hop), { count: this.#count(hop, nowMs) + 1, halvings });
  }

  #countBothWays(hop: Hop, atMs: number): number {
    return this.#count(hop, atMs) + this.#count(reversed(hop), atMs);
  }

  #count(hop: Hop, atMs: number): number {
    const saved = this.#counts.get(hopKey(hop));
    if (!saved) return 0;
    return saved.count / 2 ** Math.max(0, Math.floor(atMs / HALF_LIFE_MS) - saved.halvings);
  }
}

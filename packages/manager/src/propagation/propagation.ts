import type { AlarmSink } from '../alarms/alarm.ts';
import { MultiIndex } from '../alarms/multi-index.ts';
import type { Timer, Timers } from '../alarms/timers.ts';
import { compareText } from '../collections.ts';
import type { Finding } from '../pipeline/finding.ts';
import type { PartContext } from '../pipeline/parts.ts';
import type { StateMap } from '../store/state.ts';
import type { NetworkView } from '../topology/network-view.ts';
import { type Episode, isPath, MAX_SIGHTINGS, neededBridges, seenHops } from './episode.ts';
import { LinkWeights } from './link-weights.ts';
import { pathVerdict } from './path-verdict.ts';
import { endsOf, type Hop } from './ranking.ts';
import type { PropagationSettings } from './settings.ts';
import { nodesOf, type Sighting, sightingOf } from './sighting.ts';

const MAX_EPISODES = 1_000;
/** A long episode forgets its ended sightings after this many quiet periods. */
const ROLL_OVER_PERIODS = 4;

export interface PropagationParts {
  timers: Timers;
  sink: AlarmSink;
  network: NetworkView;
}

/** Gathers anomalies of too much traffic into episodes, and reports each one's path as a verdict. */
export class Propagation {
  readonly #episodes: StateMap<Episode>;
  readonly #byNode = new MultiIndex();
  readonly #byFinding = new MultiIndex();
  readonly #weights: LinkWeights;
  readonly #settings: PropagationSettings;
  readonly #parts: PropagationParts;
  readonly #quietMs: number;
  /** The shortest time between two reports of one episode. */
  readonly #pauseMs: number;
  readonly #review: Timer;
  readonly #close: Timer;

  constructor(context: PartContext, settings: PropagationSettings, parts: PropagationParts) {
    const { state, catalog } = context;
    this.#episodes = state.hot('propagation.episodes');
    this.#weights = new LinkWeights(state, settings.weights);
    this.#settings = settings;
    this.#parts = parts;
    this.#quietMs = settings.quiet ?? 15 * catalog.intervals.snmpMs;
    this.#pauseMs = 2 * catalog.intervals.pingMs;
    this.#review = parts.timers.create('path-review', (id, dueMs) => this.#report(id, dueMs));
    this.#close = parts.timers.create('path-close', (id, dueMs) => this.#finish(id, dueMs));
    for (const episode of this.#episodes.values()) this.#index(episode);
  }

  /** Returns whether the finding is shown as part of a path, and so needs no verdict of its own. */
  absorb(key: string, finding: Finding, nowMs: number): boolean {
    const sighting = sightingOf(key, finding, this.#parts.network);
    if (!sighting) return false;
    const ids = new Set([...this.#byNode.find(nodesOf(sighting)), ...this.#byFinding.idsOf(key)]);
    const near = [...ids].flatMap((id) => this.#episodes.get(id) ?? []);
    if (near.length === 0 && this.#episodes.size >= MAX_EPISODES) return false;
    const episode = this.#merge(near) ?? newEpisode(key, finding, nowMs);
    if (nowMs - episode.startedMs >= ROLL_OVER_PERIODS * this.#quietMs) {
      this.#rollOver(episode, nowMs);
    }
    this.#add(episode, sighting);
    this.#close.cancel(episode.id);

    const dueMs = (episode.reportedMs ?? -Infinity) + this.#pauseMs;
    if (dueMs <= nowMs) this.#report(episode.id, nowMs);
    else this.#review.set(episode.id, dueMs);
    const episodeNow = this.#episodeOf(key);
    return episodeNow?.reportedMs !== undefined;
  }

  /** The finding with this key no longer holds. */
  end(key: string, nowMs: number): void {
    const episode = this.#episodeOf(key);
    const sighting = episode?.sightings.find((each) => each.key === key);
    if (!episode || !sighting?.active) return;
    sighting.active = false;
    this.#episodes.set(episode.id, episode);
    if (episode.sightings.some(({ active }) => active)) return;
    if (this.#review.isSet(episode.id)) this.#publish(episode, nowMs);
    this.#parts.sink.withdraw(episode.id, nowMs);
    this.#close.set(episode.id, nowMs + this.#quietMs);
  }

  #episodeOf(findingKey: string): Episode | undefined {
    const [id = ''] = this.#byFinding.idsOf(findingKey);
    return this.#episodes.get(id);
  }

  #add(episode: Episode, sighting: Sighting): void {
    const isKnown = this.#byFinding.has(sighting.key, episode.id);
    const known = isKnown ? episode.sightings.find(({ key }) => key === sighting.key) : undefined;
    if (known) {
      if (sighting.lastMs > known.lastMs) known.count += 1;
      known.lastMs = Math.max(known.lastMs, sighting.lastMs);
      known.excessBps = Math.max(known.excessBps, sighting.excessBps);
      known.active = true;
    } else if (episode.sightings.length < MAX_SIGHTINGS) {
      episode.sightings.push(sighting);
      this.#byNode.add(episode.id, nodesOf(sighting));
      this.#byFinding.add(episode.id, [sighting.key]);
    } else {
      episode.truncated = true;
    }
    this.#episodes.set(episode.id, episode);
  }

  /** The largest takes in the others, which keeps a long run of merges cheap. */
  #merge(episodes: Episode[]): Episode | undefined {
    const [kept, ...others] = episodes.toSorted(
      (a, b) => b.sightings.length - a.sightings.length || compareText(a.id, b.id),
    );
    if (!kept) return undefined;
    for (const other of others) {
      this.#remove(other.id);
      for (const sighting of other.sightings) this.#add(kept, sighting);
      kept.bridges.push(...other.bridges);
      kept.replaces.push(...other.replaces, ...verdictKeys(other));
      kept.startedMs = Math.min(kept.startedMs, other.startedMs);
    }
    return kept;
  }

  #report(id: string, nowMs: number): void {
    const found = this.#episodes.get(id);
    if (!found) return;
    const episode = this.#settings.bridgeGaps ? this.#bridge(found) : found;
    if (episode.reportedMs !== undefined || isPath(episode)) this.#publish(episode, nowMs);
  }

  #publish(episode: Episode, nowMs: number): void {
    if (episode.reportedMs === undefined) episode.replaces.push(...verdictKeys(episode));
    const verdict = pathVerdict(episode, this.#weights, this.#settings, this.#quietMs);
    this.#episodes.set(episode.id, { ...episode, reportedMs: nowMs, replaces: [] });
    this.#review.cancel(episode.id);
    this.#close.cancel(episode.id);
    this.#parts.sink.report(verdict, nowMs);
  }

  /** Joins another episode that continues this one's path, or leads to it, across one link. */
  #bridge(episode: Episode): Episode {
    const own = openEnds(episode);
    for (const node of new Set([...own.exits, ...own.entries])) {
      for (const { peer } of this.#parts.network.neighbors(node)) {
        const [otherId = episode.id] = this.#byNode.idsOf(peer.device);
        const other = otherId === episode.id ? undefined : this.#episodes.get(otherId);
        const hop = other && hopBetween(node, own, peer.device, openEnds(other));
        if (!other || !hop) continue;
        episode.bridges.push(hop);
        return this.#merge([episode, other]) ?? episode;
      }
    }
    return episode;
  }

  #rollOver(episode: Episode, nowMs: number): void {
    this.#learn(episode, nowMs);
    episode.sightings = episode.sightings.filter(({ active }) => active);
    Object.assign(episode, { startedMs: nowMs, bridges: [], truncated: false });
    this.#index(episode);
  }

  #finish(id: string, nowMs: number): void {
    const episode = this.#episodes.get(id);
    if (episode) this.#learn(episode, nowMs);
    this.#remove(id);
  }

  #learn(episode: Episode, nowMs: number): void {
    for (const hop of seenHops(episode)) this.#weights.learn(hop, nowMs);
  }

  #remove(id: string): void {
    this.#episodes.delete(id);
    this.#index({ id, sightings: [] });
    this.#review.cancel(id);
    this.#close.cancel(id);
  }

  #index({ id, sightings }: Pick<Episode, 'id' | 'sightings'>): void {
    this.#byNode.set(id, sightings.flatMap(nodesOf));
    this.#byFinding.set(
      id,
      sightings.map(({ key }) => key),
    );
  }
}

function newEpisode(findingKey: string, { resource }: Finding, nowMs: number): Episode {
  return {
    id: `path:${nowMs}:${findingKey}`,
    site: resource.site,
    startedMs: nowMs,
    sightings: [],
    bridges: [],
    truncated: false,
    replaces: [],
  };
}

/** The verdicts under which an episode has shown so far. */
function verdictKeys({ id, reportedMs, sightings }: Episode): string[] {
  return reportedMs === undefined ? sightings.map(({ key }) => key) : [id];
}

type OpenEnds = { entries: Set<string>; exits: Set<string> };

/** Traffic may have come to a source, or to any node if there is none, and left a destination. */
function openEnds(episode: Episode): OpenEnds {
  const hops = [...seenHops(episode), ...neededBridges(episode)];
  const { sources, destinations } = endsOf(hops);
  const entries = sources.length > 0 ? sources : hops.map(({ to }) => to);
  return { entries: new Set(entries), exits: new Set(destinations) };
}

function hopBetween(node: string, own: OpenEnds, peer: string, other: OpenEnds): Hop | undefined {
  if (own.exits.has(node) && other.entries.has(peer)) return { from: node, to: peer };
  if (own.entries.has(node) && other.exits.has(peer)) return { from: peer, to: node };
  return undefined;
}

import type { Catalog } from '../pipeline/catalog.ts';
import type { Decider, PartContext } from '../pipeline/parts.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import type { VerdictSink } from '../pipeline/verdict.ts';
import type { StateMap } from '../store/state.ts';
import type { Topology } from '../topology/topology.ts';
import { AgentWatch } from './agent-watch.ts';
import {
  DEVICES_MAP,
  type DeviceStatus,
  type DeviceSymptom,
  isTroubled,
  nextStatus,
  Sight,
} from './device-status.ts';
import { type Ledger, openLedger, type SiteClock } from './ledger.ts';
import { Review } from './review.ts';
import { Scene, type SceneParts } from './scene.ts';
import { timingOf } from './timing.ts';

const MAX_POLLS_PER_REVIEW = 32;
const POURING_CHANGES = 100;
const AGEINGS_PER_LIFETIME = 6;
/** The graph is costly to build, so news of it alone waits this many times longer for a review. */
const TOPOLOGY_REVIEW_FACTOR = 8;

/** A request for a poll out of turn. Its result arrives as an ordinary poll. */
export interface PollRequest {
  id: string;
  agent?: string;
  predicate: 'port-status';
  given: [device: string];
}

export interface ReachabilityDependencies {
  topology: Topology;
  verdicts: VerdictSink;
  ask(request: PollRequest): void;
}

class Reachability implements Decider {
  readonly #catalog: Catalog;
  readonly #dependencies: ReachabilityDependencies;
  readonly #parts: SceneParts;
  readonly #devices: StateMap<DeviceStatus>;
  readonly #ledger: Ledger;
  readonly #troubled = new Set<string>();
  /** How many changes no review has seen. */
  #news = 1;
  #newsMs = 0;
  #last = { reviewMs: Number.NEGATIVE_INFINITY, topologyRevision: 0, ageingRound: Number.NaN };
  #nextReviewMs = Number.POSITIVE_INFINITY;

  constructor(context: PartContext, dependencies: ReachabilityDependencies) {
    const { catalog, state } = context;
    const timing = timingOf(catalog);
    const agents = new AgentWatch(context, timing);
    this.#catalog = catalog;
    this.#dependencies = dependencies;
    this.#devices = state.hot(DEVICES_MAP);
    this.#ledger = openLedger(state);
    const sight = new Sight(
      catalog,
      (device) => this.#devices.get(device),
      (agent) => agents.get(agent)?.silent ?? !catalog.agents.has(agent),
    );
    this.#parts = { topology: dependencies.topology, sight, agents, timing };
    for (const [device, status] of [...this.#devices.entries()]) {
      const pings = status.pings.filter(({ agent }) => catalog.agents.has(agent));
      if (pings.length < status.pings.length) this.#devices.set(device, { ...status, pings });
      if (!catalog.devices.has(device)) this.#devices.delete(device);
      else if (isTroubled(status)) this.#troubled.add(device);
    }
  }

  apply(symptom: Symptom, nowMs: number): void {
    const { type } = symptom;
    if (type === 'reachability' || type === 'snmp-condition' || type === 'ports') {
      this.#note(symptom, nowMs);
    } else if (type === 'intake-stalled') {
      this.#parts.agents.excuse(nowMs);
    } else if (type === 'heartbeat' && this.#catalog.agents.has(symptom.agent)) {
      const { agent, timeMs, heartbeat } = symptom;
      if (!this.#parts.agents.hear(agent, timeMs, nowMs, heartbeat.uptimeMs)) return;
      const site = this.#catalog.agents.get(agent)?.site ?? '';
      this.#awaitBacklog(site, nowMs);
      this.#news++;
    }
  }

  advance(nowMs: number): void {
    const { agents, topology, timing } = this.#parts;
    if (agents.advance(nowMs)) this.#news++;
    this.#ageTopology(nowMs);
    const restedMs = nowMs - this.#last.reviewMs;
    const isRedrawn =
      topology.revision !== this.#last.topologyRevision &&
      this.#troubled.size + this.#ledger.open.size > 0 &&
      restedMs >= TOPOLOGY_REVIEW_FACTOR * timing.reviewMs;
    // While symptoms pour in, a review is costly and is soon out of date.
    const isPouring = this.#news > POURING_CHANGES && nowMs - this.#newsMs < timing.reviewMs / 4;
    const restMs = isPouring ? timing.settleMs : timing.reviewMs;
    const hasNews = this.#news > 0 && restedMs >= restMs;
    const isDue = nowMs >= this.#nextReviewMs && (!isPouring || hasNews);
    if (isDue) topology.refresh(nowMs);
    if (hasNews || isDue || (isRedrawn && !isPouring)) this.#review(nowMs);
  }

  resume(nowMs: number): void {
    this.#parts.agents.resume(nowMs);
    for (const site of [...this.#ledger.sites.keys()]) this.#awaitBacklog(site, nowMs);
    this.#news++;
  }

  #note(symptom: DeviceSymptom, nowMs: number): void {
    const { timing } = this.#parts;
    const device = this.#catalog.devices.get(symptom.device);
    const agent = this.#catalog.agents.get(symptom.agent);
    if (device === undefined || agent === undefined) return;
    const before = this.#devices.get(device.name);
    const status = nextStatus(before, symptom, nowMs, timing.recoveryMs);
    if (status === before) return;
    this.#devices.set(device.name, status);
    if (isTroubled(status)) this.#troubled.add(device.name);
    else this.#troubled.delete(device.name);
    this.#newsMs = nowMs;
    this.#news++;

    const lostOrBack =
      status.lostMs !== before?.lostMs || status.recoveredMs !== before?.recoveredMs;
    this.#setClock(agent.site, nowMs, lostOrBack ? { changedMs: nowMs } : {});
    const heard = this.#parts.agents.get(agent.name)?.heard;
    const usualLagMs = heard ? heard.arrivedMs - heard.sentMs : 0;
    const lagMs = nowMs - symptom.timeMs;
    // Shards catch up at their own pace, so one may lag behind the agent's heartbeats.
    const isLate = lagMs > Math.max(usualLagMs, 0) + timing.silenceMs;
    if (isLate && symptom.type !== 'snmp-condition') this.#awaitBacklog(agent.site, nowMs);
  }

  #awaitBacklog(site: string, nowMs: number): void {
    this.#setClock(site, nowMs, { backlogUntilMs: nowMs + 2 * this.#parts.timing.settleMs });
  }

  #setClock(site: string, nowMs: number, change: Partial<SiteClock>): void {
    const clock = this.#ledger.sites.get(site) ?? {
      startedMs: nowMs,
      changedMs: 0,
      backlogUntilMs: 0,
    };
    this.#ledger.sites.set(site, { ...clock, ...change });
  }

  #ageTopology(nowMs: number): void {
    const { topology, sight } = this.#parts;
    const periodMs = Math.max(topology.settings.forgetAfter / AGEINGS_PER_LIFETIME, 1_000);
    const round = Math.floor(nowMs / periodMs);
    const isDue = round > this.#last.ageingRound;
    this.#last.ageingRound = round;
    if (!isDue) return;
    topology.age(nowMs, (device, port) => {
      const isPolled = (sight.status(device)?.snmp?.status ?? 'ok') === 'ok';
      return isPolled && sight.answers(device) === true && !sight.downPort(device, port);
    });
  }

  #review(nowMs: number): void {
    const { topology, verdicts, ask } = this.#dependencies;
    this.#news = 0;
    this.#last = { ...this.#last, reviewMs: nowMs, topologyRevision: topology.revision };
    const review = new Review(
      new Scene(this.#parts, this.#troubled, nowMs),
      this.#ledger,
      verdicts,
    );
    review.run();
    this.#nextReviewMs = Math.max(review.nextMs, nowMs + this.#parts.timing.reviewMs / 4);
    for (const device of [...review.wantedPolls].slice(0, MAX_POLLS_PER_REVIEW)) {
      const agent = this.#devices.get(device)?.snmp?.agent;
      if (agent !== undefined && this.#parts.sight.isSilent(agent)) continue;
      const id = `port-status ${nowMs} ${device}`;
      ask({ id, ...(agent && { agent }), predicate: 'port-status', given: [device] });
    }
  }
}

/** Joins pings, port states and heartbeats over the graph into one verdict per fault. */
export function createReachability(
  context: PartContext,
  dependencies: ReachabilityDependencies,
): Required<Decider> {
  return new Reachability(context, dependencies);
}

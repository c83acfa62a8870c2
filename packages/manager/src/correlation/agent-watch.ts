import type { PartContext } from '../pipeline/parts.ts';
import type { StateMap } from '../store/state.ts';
import type { Timing } from './timing.ts';

export const AGENTS_MAP = 'reachability.agents';

/** An agent that keeps missing heartbeats is doubted for no more than this many silences on end. */
const MAX_DOUBTED_SILENCES = 5;
/** While JetStream elects a leader it stores no heartbeat. That and reconnecting take this at most. */
const ELECTION_MS = 20_000;
/** A centre that stores nothing for longer is blind, which somebody must hear of. */
const MAX_EXCUSED_MS = 60_000;

export interface AgentStatus {
  /** When its last heartbeat arrived, and when that was sent. */
  heard?: { arrivedMs: number; sentMs: number };
  /** From when it counts as silent. */
  deadlineMs: number;
  silent: boolean;
  /** After its restart: until when what it reported before may not have been checked again. */
  restartingUntilMs?: number;
  /** The same after missed heartbeats: they come back sooner than the word on its devices. */
  catchingUp?: { sinceMs: number; untilMs: number };
}

/** Tells which agents are alive. */
export class AgentWatch {
  readonly #names: string[];
  readonly #agents: StateMap<AgentStatus>;
  readonly #timing: Timing;
  readonly #heartbeatMs: number;
  #nextCheckMs = Number.NEGATIVE_INFINITY;

  constructor({ catalog, state }: PartContext, timing: Timing) {
    this.#names = [...catalog.agents.keys()];
    this.#agents = state.hot(AGENTS_MAP);
    this.#timing = timing;
    this.#heartbeatMs = catalog.heartbeatMs;
    for (const name of [...this.#agents.keys()]) {
      if (!catalog.agents.has(name)) this.#agents.delete(name);
    }
  }

  get(agent: string): AgentStatus | undefined {
    return this.#agents.get(agent);
  }

  /** Returns whether the agent is catching up: back from silence, or sending what it spooled. */
  hear(agent: string, sentMs: number, nowMs: number, uptimeMs = Infinity): boolean {
    const before = this.#agents.get(agent);
    const { heard, silent = false } = before ?? {};
    const deadlineMs = nowMs + this.#timing.silenceMs;
    const status: AgentStatus = { heard: { arrivedMs: nowMs, sentMs }, deadlineMs, silent: false };
    const hasRestarted = heard !== undefined && sentMs - uptimeMs > heard.sentMs;
    if (uptimeMs < this.#timing.silenceMs && (hasRestarted || before?.restartingUntilMs)) {
      status.restartingUntilMs = deadlineMs - uptimeMs;
    }
    const catchingUp = before && this.#catchingUp(before, nowMs);
    if (catchingUp) status.catchingUp = catchingUp;
    this.#agents.set(agent, status);
    this.#nextCheckMs = Math.min(this.#nextCheckMs, deadlineMs);
    if (nowMs - sentMs < this.#timing.silenceMs) return silent;
    // A lag that does not shrink is no backlog, and waiting for its end would hide every fault.
    return silent || !heard || sentMs - heard.sentMs > 1.5 * (nowMs - heard.arrivedMs);
  }

  /** Returns whether an agent fell silent. */
  advance(nowMs: number): boolean {
    this.#allowForElection(nowMs);
    if (nowMs < this.#nextCheckMs) return false;
    let changed = false;
    this.#nextCheckMs = Number.POSITIVE_INFINITY;
    for (const name of this.#names) {
      const status = this.#agents.get(name) ?? this.#expect(name, nowMs);
      if (status.silent) continue;
      if (nowMs < status.deadlineMs) {
        this.#nextCheckMs = Math.min(this.#nextCheckMs, status.deadlineMs);
      } else {
        this.#agents.set(name, { ...status, silent: true });
        changed = true;
      }
    }
    return changed;
  }

  resume(nowMs: number): void {
    for (const name of this.#names) this.#expect(name, nowMs);
  }

  /** The centre can store no heartbeat just now, so each agent gets the time to come back. */
  excuse(nowMs: number): void {
    for (const [name, status] of [...this.#agents.entries()]) {
      if (status.silent || status.heard === undefined) continue;
      const latestMs = status.heard.arrivedMs + MAX_EXCUSED_MS;
      const deadlineMs = Math.min(nowMs + this.#timing.startupMs, latestMs);
      if (deadlineMs > status.deadlineMs) this.#agents.set(name, { ...status, deadlineMs });
    }
  }

  /**
   * If heartbeats were missed or it has just restarted, the time by which its word is good again.
   */
  doubtEndsMs(agent: string, nowMs: number): number | undefined {
    const status = this.#agents.get(agent);
    if (status?.heard === undefined || status.silent) return undefined;
    if (nowMs < (status.restartingUntilMs ?? 0)) return status.restartingUntilMs;
    if (status.catchingUp && nowMs < status.catchingUp.untilMs) return status.catchingUp.untilMs;
    if (!this.#isOverdue(status, nowMs)) return undefined;
    return Math.min(status.deadlineMs, nowMs + this.#heartbeatMs);
  }

  /** When several agents stop at once and none goes on, the centre is the likelier cause. */
  #allowForElection(nowMs: number): void {
    const alive = [...this.#agents.entries()].filter(([, { heard, silent }]) => heard && !silent);
    if (alive.length < 2 || !alive.every(([, status]) => this.#isOverdue(status, nowMs))) return;
    for (const [name, status] of alive) {
      const deadlineMs = (status.heard?.arrivedMs ?? 0) + ELECTION_MS;
      if (deadlineMs > status.deadlineMs) this.#agents.set(name, { ...status, deadlineMs });
    }
  }

  #isOverdue({ heard }: AgentStatus, nowMs: number): boolean {
    return heard !== undefined && nowMs - heard.arrivedMs > 2 * this.#heartbeatMs;
  }

  /** The time to catch up that an agent has, given a heartbeat that arrives now. */
  #catchingUp(before: AgentStatus, nowMs: number): AgentStatus['catchingUp'] {
    const { silenceMs } = this.#timing;
    const running = nowMs < (before.catchingUp?.untilMs ?? 0) ? before.catchingUp : undefined;
    if (!this.#isOverdue(before, nowMs)) return running;
    const sinceMs = running?.sinceMs ?? nowMs;
    const latestMs = sinceMs + MAX_DOUBTED_SILENCES * silenceMs;
    return { sinceMs, untilMs: Math.min(nowMs + silenceMs, latestMs) };
  }

  #expect(name: string, nowMs: number): AgentStatus {
    const deadlineMs = nowMs + this.#timing.startupMs;
    const status = { silent: false, ...this.#agents.get(name), deadlineMs };
    this.#agents.set(name, status);
    return status;
  }
}

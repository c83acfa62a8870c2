import type { Fault } from './fault.ts';
import type { Ledger } from './ledger.ts';
import type { Scene } from './scene.ts';

/** Says when a fault may be reported. */
export class Schedule {
  readonly #scene: Scene;
  readonly #ledger: Ledger;
  readonly #held = new Map<string, number>();
  readonly #learning = new Map<string, boolean>();

  constructor(scene: Scene, ledger: Ledger) {
    this.#scene = scene;
    this.#ledger = ledger;
    for (const [key, { ids, untilMs }] of [...ledger.convalescence.entries()]) {
      if (untilMs <= scene.nowMs) ledger.convalescence.delete(key);
      else this.#hold(ids, untilMs);
    }
  }

  /** A fault is due once its site is quiet, or it has waited long enough for that. */
  dueMs({ at, kind, notBeforeMs }: Fault, firstMs: number): number {
    const { settleMs, patienceMs, firstPollsMs } = this.#scene.timing;
    const site = this.#scene.watchingSite(at);
    const clock = this.#ledger.sites.get(site);
    if (clock === undefined || kind === 'agent-silent') return notBeforeMs;
    const learnedMs = clock.startedMs + firstPollsMs;
    const isLearning = this.#scene.nowMs < learnedMs && this.#awaitsPolls(site);
    return Math.max(
      notBeforeMs,
      Math.min(clock.changedMs + settleMs, firstMs + patienceMs),
      clock.backlogUntilMs,
      isLearning ? learnedMs : 0,
    );
  }

  /** A fault no longer explains these nodes. Those still out of reach get time to come back. */
  release(key: string, memberIds: string[]): void {
    const scene = this.#scene;
    const ids = memberIds.filter((id) => {
      const node = scene.map.graph.nodes.get(id);
      if (node?.kind === 'agent') return scene.sight.isSilent(node.name);
      if (node?.kind !== 'device') return node !== undefined;
      return scene.sight.pings(node.name).some((ping) => !ping.reachable);
    });
    if (ids.length === 0) return;
    const untilMs = scene.nowMs + scene.timing.recoveryMs;
    this.#ledger.convalescence.set(`${scene.nowMs} ${key}`, { ids, untilMs });
    this.#hold(ids, untilMs);
  }

  heldUntilMs(nodeId: string): number {
    return this.#held.get(nodeId) ?? 0;
  }

  #hold(ids: string[], untilMs: number): void {
    for (const id of ids) this.#held.set(id, Math.max(untilMs, this.heldUntilMs(id)));
  }

  /** Whether a device that may know links has yet to be polled. */
  #awaitsPolls(site: string): boolean {
    const awaits =
      this.#learning.get(site) ??
      this.#scene.map.catalog
        .devicesWatchedFrom(site)
        .some(({ name, snmp }) => snmp !== undefined && this.#mayTellLinks(name));
    this.#learning.set(site, awaits);
    return awaits;
  }

  /** The tables of a slow device arrive some polls after its first. */
  #mayTellLinks(device: string): boolean {
    const { map, sight, topology } = this.#scene;
    const snmp = sight.status(device)?.snmp;
    if (sight.answers(device) === false) return false;
    if (snmp === undefined) return true;
    const links = map.graph.devices.get(device)?.links ?? [];
    const isDeclared = links.some((link) => link.sources.includes('declared'));
    return snmp.status === 'ok' && !isDeclared && topology.facts(device) === undefined;
  }
}

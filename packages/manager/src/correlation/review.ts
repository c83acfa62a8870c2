import type { Cause } from '@netverdict/proto';
import { append, compareText } from '../collections.ts';
import type { Verdict, VerdictSink } from '../pipeline/verdict.ts';
import type { GraphNode } from '../topology/graph.ts';
import { type Fault, indexFaults, linkKey, membersOf } from './fault.ts';
import { findFaults } from './find-faults.ts';
import type { Ledger, OpenFault, Suspicion } from './ledger.ts';
import { describeBlip } from './phrases.ts';
import type { Scene } from './scene.ts';
import { Schedule } from './schedule.ts';
import { causeOf, toVerdict } from './wording.ts';

/** Polls are asked for at once, and again just in time for the verdict. */
const SECOND_ASK_SHARE_OF_SETTLE = 0.7;

function askTimesMs({ portCheck }: Fault, firstMs: number, settleMs: number): number[] {
  const secondMs = firstMs + SECOND_ASK_SHARE_OF_SETTLE * settleMs;
  const needsThird = portCheck !== undefined && portCheck.askMs > secondMs;
  return needsThird ? [firstMs, secondMs, portCheck.askMs] : [firstMs, secondMs];
}

function nodesNear(fault: Fault): GraphNode[] {
  return [fault.at, ...fault.links.flatMap((link) => link.ends.map((end) => end.node))];
}

function blipOf(fault: Fault): Suspicion['blip'] {
  const { key, kind, at, sinceMs, bouncing } = fault;
  if (kind !== 'node-down' && kind !== 'link-down') return undefined;
  if (bouncing !== undefined) {
    const cause = causeOf({ ...fault, kind: 'link-down' });
    return { key: linkKey('link-down', bouncing), site: at.site, cause, sinceMs, lostId: at.id };
  }
  return fault.isAftermath ? undefined : { key, site: at.site, cause: causeOf(fault), sinceMs };
}

/** One look at the scene, which brings what was reported into line with it. */
export class Review {
  /** Devices of which a fresh poll would help. */
  readonly wantedPolls = new Set<string>();
  /** When something falls due, even if nothing more is observed. */
  nextMs = Number.POSITIVE_INFINITY;
  readonly #scene: Scene;
  readonly #ledger: Ledger;
  readonly #sink: VerdictSink;
  readonly #schedule: Schedule;
  readonly #faults: Map<string, Fault>;
  readonly #explainers: (node: GraphNode) => Fault[];
  /** The keys of open faults that each fault explains better. */
  readonly #replaced = new Map<Fault, string[]>();
  /** Ids of nodes that older faults explain, although a newer one now hides them. */
  readonly #spokenFor = new Set<string>();
  /** Ids of nodes that a fault still lists until it is revised. They cannot be new roots yet. */
  readonly #leaving = new Set<string>();

  constructor(scene: Scene, ledger: Ledger, sink: VerdictSink) {
    this.#scene = scene;
    this.#ledger = ledger;
    this.#sink = sink;
    this.#schedule = new Schedule(scene, ledger);
    this.#faults = findFaults(scene, (key) => ledger.open.has(key));
    this.#explainers = indexFaults(ledger.open.size > 0 ? this.#faults.values() : []);
  }

  run(): void {
    const { open, suspicions } = this.#ledger;
    for (const key of [...open.keys()].sort()) {
      if (!this.#faults.has(key)) this.#retire(key, open.get(key) as OpenFault);
    }
    const vanished = [...suspicions.entries()].filter(([key]) => !this.#faults.has(key));
    for (const [key, suspicion] of vanished.sort(([a], [b]) => compareText(a, b))) {
      suspicions.delete(key);
      this.#countBlip(suspicion);
    }
    const faults = [...this.#faults.values()];
    const fresh = faults.filter((fault) => !open.has(fault.key));
    for (const fault of faults) if (open.has(fault.key)) this.#revise(fault);
    for (const fault of fresh) if (this.#replaced.has(fault)) this.#succeed(fault);
    for (const fault of fresh) if (!this.#replaced.has(fault)) this.#consider(fault);
  }

  /** An open fault is no longer seen: it is explained better, hidden, out of sight or over. */
  #retire(key: string, open: OpenFault): void {
    const { map, timing, nowMs } = this.#scene;
    const heirs = open.anchorIds
      .flatMap((id) => map.graph.nodes.get(id) ?? [])
      .flatMap((node) => this.#explainers(node).filter((heir) => this.#hides(heir, node, open)));
    const heir = heirs.find(
      ({ root, sinceMs }) =>
        (root !== undefined && root.id === open.rootId) ||
        open.verdict.cause.kind === 'agent-silent' ||
        sinceMs - open.verdict.sinceMs <= timing.sameFaultMs,
    );
    if (heir !== undefined) {
      append(this.#replaced, heir, key);
    } else if (heirs.length > 0 || this.#isOutOfSight(open.verdict)) {
      if (heirs.length > 0) for (const id of open.memberIds) this.#spokenFor.add(id);
      if (open.verdict.stale) return;
      const verdict = { ...open.verdict, stale: true };
      this.#ledger.open.set(key, { ...open, verdict });
      this.#sink.report(verdict, nowMs);
    } else {
      this.#ledger.open.delete(key);
      this.#schedule.release(key, open.memberIds);
      this.#sink.withdraw(key, nowMs);
    }
  }

  /** Silence explains no fault, and one agent's trouble does not hide what others see. */
  #hides(heir: Fault, node: GraphNode, open: OpenFault): boolean {
    if (heir.kind === 'agent-silent') return false;
    if (open.verdict.cause.kind === 'path-fault' || node.id === heir.root?.id) return true;
    return this.#scene.answers(node) !== true;
  }

  #isOutOfSight({ cause, affected }: Verdict): boolean {
    const { sight, map } = this.#scene;
    const device = cause.device ?? affected[0] ?? '';
    if (cause.kind === 'agent-silent' || !map.catalog.devices.has(device)) return false;
    if (cause.agent !== undefined && !map.catalog.agents.has(cause.agent)) return false;
    return sight.answers(device, cause.agent) === undefined;
  }

  #countBlip({ blip }: Suspicion): void {
    if (blip === undefined) return;
    const { map, timing, nowMs } = this.#scene;
    const { lostId, ...what } = blip;
    const lost = map.graph.nodes.get(lostId ?? '');
    // Pings show the end of a bounce before a poll does.
    const isOver = (lost && this.#scene.answers(lost)) ?? this.#isWell(blip.cause);
    if (!isOver) return;
    const verdict: Verdict = {
      ...what,
      severity: 'major',
      affected: [],
      summary: describeBlip(blip.cause),
      advice: 'It came back by itself. Look for a loose cable, failing optics or an overload.',
      evidence: [],
      clearAfterMs: timing.clearAfterMs,
    };
    this.#sink.transient(verdict, nowMs);
  }

  #isWell({ device = '', interface: port, peer }: Cause): boolean {
    const { sight } = this.#scene;
    const isPeerPortDown = peer !== undefined && sight.downPort(peer.device, peer.interface);
    return sight.answers(device) === true && !sight.downPort(device, port) && !isPeerPortDown;
  }

  #revise(fault: Fault): void {
    const before = this.#ledger.open.get(fault.key) as OpenFault;
    const after = this.#describe(fault, before.verdict.sinceMs);
    if (!this.#replaced.has(fault) && JSON.stringify(before) === JSON.stringify(after)) {
      this.#ledger.suspicions.delete(fault.key);
      return;
    }
    const kept = new Set(after.memberIds);
    const leaving = before.memberIds.filter((id) => !kept.has(id));
    // A fault that shrinks is usually about to end, and should clear with its full extent.
    const firstMs = this.#ledger.suspicions.get(fault.key)?.firstMs ?? this.#scene.nowMs;
    const heldMs = leaving.length > 0 ? firstMs + 2 * this.#scene.timing.settleMs : 0;
    if (this.#isDue(fault, heldMs, false)) this.#report(fault, after);
    else for (const id of leaving) this.#leaving.add(id);
  }

  /** A better explanation of open faults. Until it is due, they keep what they list. */
  #succeed(fault: Fault): void {
    if (this.#isDue(fault, 0, false)) {
      this.#report(fault, this.#describe(fault));
      return;
    }
    for (const key of this.#replaced.get(fault) ?? []) {
      for (const id of this.#ledger.open.get(key)?.memberIds ?? []) this.#leaving.add(id);
    }
  }

  #consider(fault: Fault): void {
    const heldMs = this.#heldUntilMs(fault);
    if (this.#isDue(fault, heldMs, heldMs === 0)) this.#report(fault, this.#describe(fault));
  }

  /** What an earlier fault explained gets time to come back. A segment goes by its devices. */
  #heldUntilMs(fault: Fault): number {
    const { root } = fault;
    if (root === undefined) return 0;
    const nodes = fault.kind === 'segment-down' ? membersOf(fault) : [root];
    if (nodes.some(({ id }) => this.#leaving.has(id))) return Infinity;
    return nodes.reduce((ms, { id }) => Math.max(ms, this.#schedule.heldUntilMs(id)), 0);
  }

  /** Notes the suspicion, asks for what would settle it, and says whether its time has come. */
  #isDue(fault: Fault, heldMs: number, isBlip: boolean): boolean {
    const { nowMs, timing } = this.#scene;
    const { key } = fault;
    let suspicion = this.#ledger.suspicions.get(key) ?? {
      firstMs: nowMs,
      asks: 0,
      blip: isBlip ? blipOf(fault) : undefined,
    };
    const askMs = ({ firstMs, asks }: Suspicion): number =>
      askTimesMs(fault, firstMs, timing.settleMs)[asks] ?? Infinity;
    if (askMs(suspicion) <= nowMs) {
      for (const node of nodesNear(fault)) this.#wantPoll(node);
      if (fault.portCheck) this.#wantPoll(fault.portCheck.device);
      suspicion = { ...suspicion, asks: suspicion.asks + 1 };
      this.#ledger.suspicions.set(key, suspicion);
    }
    const dueMs = Math.max(heldMs, this.#schedule.dueMs(fault, suspicion.firstMs));
    if (dueMs > nowMs) this.nextMs = Math.min(this.nextMs, dueMs, askMs(suspicion));
    return dueMs <= nowMs;
  }

  #wantPoll({ kind, name }: GraphNode): void {
    const isPolled = kind === 'device' && this.#scene.map.catalog.devices.get(name)?.snmp;
    if (isPolled) this.wantedPolls.add(name);
  }

  #describe(fault: Fault, sinceMs = fault.sinceMs): OpenFault {
    const members = membersOf(fault).filter(
      (node) => node === fault.root || !this.#spokenFor.has(node.id),
    );
    const anchors = fault.root ? [fault.root] : nodesNear(fault);
    return {
      verdict: toVerdict(this.#scene, { ...fault, sinceMs }, members),
      rootId: fault.root?.id,
      anchorIds: anchors.map((node) => node.id),
      memberIds: members.map((node) => node.id).sort(),
    };
  }

  #report(fault: Fault, after: OpenFault): void {
    const { open, suspicions } = this.#ledger;
    const replaces = this.#replaced.get(fault) ?? [];
    const kept = new Set(after.memberIds);
    for (const key of [fault.key, ...replaces]) {
      this.#schedule.release(key, open.get(key)?.memberIds.filter((id) => !kept.has(id)) ?? []);
      open.delete(key);
    }
    open.set(fault.key, after);
    suspicions.delete(fault.key);
    const verdict = replaces.length > 0 ? { ...after.verdict, replaces } : after.verdict;
    this.#sink.report(verdict, this.#scene.nowMs);
  }
}

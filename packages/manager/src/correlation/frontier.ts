import { append } from '../collections.ts';
import { endOpposite, flood, type GraphNode, type Link } from '../topology/graph.ts';
import { deviceAtHop } from '../topology/trace-links.ts';
import type { Scene } from './scene.ts';
import { findSwitchedRoots } from './switches.ts';

/** Fewer devices than this, lost together behind something unmonitored, may be a coincidence. */
export const MIN_SHARED_LOSSES = 3;

/**
 * Where one agent's view of the network ends. A lost device next to something that the agent
 * reaches cannot be excused by any other, so it is a root; the other lost devices are only hidden.
 */
export class Frontier {
  readonly agent: GraphNode;
  readonly lost: GraphNode[];
  /** The lost devices, and the unobserved nodes among them. */
  readonly dark: Set<GraphNode>;
  /** Each root with the links that lead into it from the reached side. */
  readonly roots = new Map<GraphNode, Link[]>();
  /** Would-be roots that probably hang on a lost switch, each with that switch. */
  readonly switched: Map<GraphNode, GraphNode>;
  readonly #scene: Scene;
  readonly #reached = new Map<GraphNode, boolean>();

  constructor(scene: Scene, agent: GraphNode, lost: GraphNode[]) {
    this.#scene = scene;
    this.agent = agent;
    this.lost = lost;
    for (const node of lost) this.#reached.set(node, false);
    this.dark = flood(lost, (next) => !this.#isReached(next) && this.#isUnobserved(next));
    for (const node of this.dark) {
      const entries = this.#entries(node);
      if (entries.length === 0 || this.#isRoutedThroughLoss(node, entries)) continue;
      this.roots.set(node, entries);
    }
    this.switched = findSwitchedRoots(scene, this.roots);
    for (const node of this.switched.keys()) this.roots.delete(node);
    this.#blameSegments();
  }

  #entries(node: GraphNode): Link[] {
    return node.links.filter((link) => this.#isReached(endOpposite(link, node).node));
  }

  #isSource(node: GraphNode): boolean {
    if (node.kind !== 'device') return node === this.agent;
    return this.#scene.sight.answers(node.name, this.agent.name) === true;
  }

  /** Packets may pass through it, but the agent has no word from it. */
  #isUnobserved(node: GraphNode): boolean {
    if (node.kind !== 'device') return node.kind === 'segment';
    const answers = this.#scene.sight.answers(node.name, this.agent.name);
    const site = this.#scene.watchingSite(node);
    return site === this.agent.site && answers === undefined;
  }

  #isReached(node: GraphNode): boolean {
    const known = this.#reached.get(node);
    if (known !== undefined) return known;
    if (!this.#isUnobserved(node)) {
      this.#reached.set(node, this.#isSource(node));
      return this.#isReached(node);
    }
    let isReached = false;
    const cloud = flood([node], (next, link) => {
      if (this.#scene.isDown(link)) return false;
      isReached ||= this.#isSource(next);
      return this.#isUnobserved(next);
    });
    for (const member of cloud) this.#reached.set(member, isReached);
    return isReached;
  }

  /**
   * A detour in the graph is of no use while routing still leads through a lost device. Once the
   * last known router on the way answers, it does not.
   */
  #isRoutedThroughLoss(node: GraphNode, entries: Link[]): boolean {
    const { topology, map, sight } = this.#scene;
    const route = node.kind === 'device' ? topology.route(this.agent.name, node.name) : undefined;
    if (route === undefined || entries.every((link) => this.#scene.isDown(link))) return false;
    const router = route.hops
      .map((hop) => deviceAtHop(map, route, hop))
      .findLast((found) => found !== undefined && found !== node);
    if (router === undefined || sight.answers(router.name, this.agent.name) !== false) return false;
    return this.#scene.lostTogether(router, node);
  }

  /** Where all that hangs on an unmonitored switch or router is lost at once, that is the root. */
  #blameSegments(): void {
    const hanging = new Map<GraphNode, GraphNode[]>();
    for (const [root, [entry, other]] of this.roots) {
      const above = entry && !other ? endOpposite(entry, root).node : undefined;
      if (above?.kind === 'segment' && !this.#scene.isDown(entry as Link)) {
        append(hanging, above, root);
      }
    }
    const deadEnds = new Set<GraphNode>();
    const blamed = new Set<GraphNode>();
    const queue = [...hanging.keys()];
    for (const segment of queue) {
      const [entry, other] = this.#entries(segment).filter(
        (link) => !deadEnds.has(endOpposite(link, segment).node),
      );
      if (entry === undefined || other !== undefined || deadEnds.has(segment)) continue;
      deadEnds.add(segment);
      const passedUp = this.#blame(segment, entry, hanging.get(segment) ?? [], blamed);
      const above = endOpposite(entry, segment).node;
      if (above.kind !== 'segment') continue;
      for (const root of passedUp) append(hanging, above, root);
      queue.push(above);
    }
    if (blamed.size === 0) return;
    for (const node of flood(
      blamed,
      (next) => deadEnds.has(next) && !this.#leadsUp(next, blamed),
    )) {
      this.dark.add(node);
    }
  }

  /** Makes the segment the root if enough was lost behind it, and returns the roots that remain. */
  #blame(segment: GraphNode, entry: Link, roots: GraphNode[], blamed: Set<GraphNode>): GraphNode[] {
    const scene = this.#scene;
    const devices = roots.filter((root) => root.kind === 'device');
    const latest = devices.reduce((ms, root) => Math.max(ms, scene.lostSinceMs(root)), 0);
    const together = roots.filter(
      (root) => scene.lostSinceMs(root) >= latest - scene.timing.sameFaultMs,
    );
    const needed = together.some((root) => blamed.has(root)) ? 2 : MIN_SHARED_LOSSES;
    if (together.length < needed) return roots;
    for (const root of together) this.roots.delete(root);
    this.roots.set(segment, [entry]);
    blamed.add(segment);
    return [segment];
  }

  /** Whether a dead end lies on the agent's side of a blamed segment. */
  #leadsUp(node: GraphNode, blamed: Set<GraphNode>): boolean {
    return node.links.some((link) => {
      const below = endOpposite(link, node).node;
      return blamed.has(below) && this.roots.get(below)?.[0] === link;
    });
  }
}

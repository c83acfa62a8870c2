import { append } from '../collections.ts';
import { endOpposite, flood, type GraphNode, type Link } from '../topology/graph.ts';
import { type Fault, linkKey, nodeKey, type Region, RegionFinder } from './fault.ts';
import { Frontier } from './frontier.ts';
import { onlyLinkInUse, portCheck } from './port-check.ts';
import type { Scene } from './scene.ts';
import { explainStrays } from './strays.ts';
import { rivalSwitches } from './switches.ts';
import { SLOW_POLL_MS, SNMP_CACHE_MS } from './timing.ts';

function frontiersOf(scene: Scene): Frontier[] {
  const lostBy = new Map<string, GraphNode[]>();
  for (const node of scene.troubled) {
    if (scene.sight.answersWithoutPing(node.name)) continue;
    for (const ping of scene.sight.pings(node.name)) {
      if (!ping.reachable) append(lostBy, ping.agent, node);
    }
  }
  return [...scene.map.graph.agents.values()].flatMap((agent) => {
    const lost = lostBy.get(agent.name);
    return lost ? [new Frontier(scene, agent, lost)] : [];
  });
}

function sinceMsOf(scene: Scene, root: GraphNode): number {
  if (root.kind === 'device') return scene.lostSinceMs(root);
  const lost = [...flood([root], (next) => next.kind === 'segment')]
    .flatMap((segment) => segment.links.map((link) => endOpposite(link, segment).node))
    .filter((node) => scene.status(node)?.pings.some((ping) => !ping.reachable));
  const latestMs = lost.reduce((ms, node) => Math.max(ms, scene.lostSinceMs(node)), 0);
  return lost.length > 0 ? latestMs : scene.nowMs;
}

/** Links that were down long before are not what cut the root off. */
function recentEntries(scene: Scene, entries: Link[], sinceMs: number): Link[] {
  const recent = entries.filter((link) => {
    const downMs = scene.downEnds(link)[0]?.port.sinceMs ?? sinceMs;
    return downMs >= sinceMs - scene.timing.sameFaultMs;
  });
  return recent.length > 0 ? recent : entries;
}

/** When a port of these links was last seen to come up. */
function cameUpMs(scene: Scene, entries: Link[]): number {
  return entries
    .flatMap((link) => link.ends)
    .map((end) => scene.status(end.node)?.ports.find(({ name }) => name === end.interface))
    .reduce((ms, port) => (port?.state === 'up' ? Math.max(ms, port.noticedMs) : ms), -Infinity);
}

/** A device that has never answered may filter pings, and its place may not be known yet. */
function firstSightMs(scene: Scene, root: GraphNode): number {
  const status = scene.status(root);
  if (status?.lostMs === undefined || status.everAnswered) return 0;
  const awaitsPoll = scene.map.catalog.devices.get(root.name)?.snmp !== undefined && !status.snmp;
  return status.lostMs + (awaitsPoll ? scene.timing.firstPollsMs : 2 * scene.timing.settleMs);
}

/** One dead link in is `link-down`. Several at once, or one that is not down, point at the root. */
function outageAt(scene: Scene, root: GraphNode, entries: Link[], regions: Region[]): Fault {
  const sinceMs = sinceMsOf(scene, root);
  const links = recentEntries(scene, entries, sinceMs);
  const [link, other] = links;
  const fault = { at: root, root, links, regions, sinceMs, notBeforeMs: firstSightMs(scene, root) };
  if (link !== undefined && other === undefined && scene.isDown(link)) {
    return { ...fault, kind: 'link-down', key: linkKey('link-down', link) };
  }
  const inUse = onlyLinkInUse(scene, root, links);
  if (inUse !== undefined) {
    // The other ports may have died too, behind a cache.
    const freshMs = (scene.status(root)?.lostMs ?? 0) + SNMP_CACHE_MS + SLOW_POLL_MS;
    const notBeforeMs = Math.max(fault.notBeforeMs, freshMs);
    const key = linkKey('link-down', inUse);
    return { ...fault, kind: 'link-down', key, links: [inUse], notBeforeMs };
  }
  const kind = root.kind === 'device' ? 'node-down' : 'segment-down';
  const upMs = cameUpMs(scene, links);
  // After a port comes up, spanning tree and routing need time before anything answers.
  const settledMs = upMs + scene.timing.recoveryMs;
  const isBouncing = link && !other && sinceMs - upMs < scene.timing.bounceMemoryMs;
  const check = portCheck(scene, root, links);
  return {
    ...fault,
    kind,
    key: nodeKey(kind, root),
    notBeforeMs: Math.max(fault.notBeforeMs, settledMs, check?.answeredMs ?? 0),
    portCheck: check,
    ...(isBouncing && { bouncing: link }),
    isAftermath: settledMs > scene.nowMs,
  };
}

/** What one agent lost and another still reaches: the fault is on the way, not in the root. */
function pathFaultAt(scene: Scene, agent: GraphNode, outage: Fault): Fault {
  const { at, links, sinceMs } = outage;
  // Agents disagree for a moment when a device goes, and again when it comes back.
  const { lostMs = sinceMs, recoveredMs = 0 } = scene.status(at) ?? {};
  const notBeforeMs = Math.max(
    outage.notBeforeMs,
    Math.max(lostMs, recoveredMs) + 2 * scene.timing.settleMs,
    scene.doubtEndsMs([at]),
  );
  const fault = { ...outage, lostBy: [agent.name], notBeforeMs };
  if (fault.kind === 'link-down') return fault;
  // Agents on either side of a dead link lose opposite ends of it, and must agree on the key.
  const [link, other] = links;
  const key = link && !other ? linkKey('path-fault', link) : nodeKey('path-fault', at);
  return { ...fault, kind: 'path-fault', key, isAftermath: true };
}

/** Whether no agent reaches a root. For a segment, its lost neighbours tell. */
function isLostToAll(scene: Scene, frontier: Frontier, root: GraphNode): boolean {
  if (root.kind === 'device') return scene.answers(root) !== true;
  return root.links
    .map((link) => endOpposite(link, root).node)
    .every((node) => !frontier.dark.has(node) || scene.answers(node) !== true);
}

function findPathFaults(scene: Scene, frontier: Frontier): Fault[] {
  const partial = frontier.lost.filter((node) => scene.answers(node) === true);
  if (partial.length === 0) return [];
  const finder = new RegionFinder((node) => frontier.dark.has(node) && !frontier.roots.has(node));
  const faults: Fault[] = [];
  for (const [root, entries] of frontier.roots) {
    const regions = finder.behind(root);
    if (!isLostToAll(scene, frontier, root)) faults.push(outageAt(scene, root, entries, regions));
  }
  const [stray, ...others] = partial.filter(
    (node) => !finder.has(node) && !frontier.roots.has(node),
  );
  if (stray !== undefined) faults.push(outageAt(scene, stray, [], [others]));
  return faults.map((fault) => pathFaultAt(scene, frontier.agent, fault));
}

function addSwitched(
  scene: Scene,
  frontiers: Frontier[],
  outages: Fault[],
  finder: RegionFinder,
): void {
  const byRoot = new Map(outages.map((outage) => [outage.at, outage]));
  const carried = new Map<Fault, GraphNode[]>();
  for (const [node, lostSwitch] of frontiers.flatMap((frontier) => [...frontier.switched])) {
    const outage = byRoot.get(lostSwitch);
    if (outage === undefined || byRoot.has(node)) continue;
    append(carried, outage, node);
    if (finder.has(node)) continue;
    outage.regions.push(finder.around(node));
    outage.inferred = true;
  }
  for (const outage of outages) {
    outage.rivals = rivalSwitches(scene, outage, [...new Set(carried.get(outage))]);
  }
}

/** Explains every lost ping. A region that several faults cut off together belongs to each. */
export function findOutages(scene: Scene): Fault[] {
  const frontiers = frontiersOf(scene);
  const roots = new Map<GraphNode, Link[]>();
  const dark = new Set<GraphNode>();
  for (const frontier of frontiers) {
    for (const node of frontier.dark) if (scene.answers(node) !== true) dark.add(node);
    for (const [root, entries] of frontier.roots) {
      if (!isLostToAll(scene, frontier, root)) continue;
      const known = roots.get(root);
      roots.set(root, known ? [...new Set([...known, ...entries])] : entries);
    }
  }
  const outages = [...roots].map(([root, entries]) => outageAt(scene, root, entries, []));
  // The far end of a dead link is sound itself, so any other way to it would lead on through it.
  const broken = new Set(outages.filter(({ kind }) => kind !== 'link-down').map(({ at }) => at));
  const finder = new RegionFinder((node) => dark.has(node) && !broken.has(node));
  for (const outage of outages) outage.regions = finder.behind(outage.at);
  addSwitched(scene, frontiers, outages, finder);
  const strays = scene.troubled.filter(
    (node) => scene.answers(node) === false && !roots.has(node) && !finder.has(node),
  );
  const islands = [...new Set(strays.map((node) => finder.around(node)))];
  return [
    ...outages,
    ...explainStrays(scene, islands, outages, (root, regions) =>
      outageAt(scene, root, [], regions),
    ),
    ...frontiers.flatMap((frontier) => findPathFaults(scene, frontier)),
  ];
}

import { endOpposite, type GraphNode, type Link, type LinkEnd } from '../topology/graph.ts';
import type { Fault } from './fault.ts';
import type { Scene } from './scene.ts';
import { QUICK_POLL_MS, SLOW_POLL_MS, SNMP_CACHE_MS } from './timing.ts';

function isPolledPort(scene: Scene, end: LinkEnd): boolean {
  return end.interface !== undefined && scene.status(end.node)?.snmp?.status === 'ok';
}

/** A polled device on whose port the root depends, directly or across a segment. */
function lastPolledHop(scene: Scene, root: GraphNode, entries: Link[]): GraphNode | undefined {
  return entries
    .map((entry) => endOpposite(entry, root))
    .map((near) => (near.node.kind === 'segment' ? scene.liveEndsOn(near.node) : [near]))
    .find(([end, second]) => end && !second && isPolledPort(scene, end))?.[0]?.node;
}

/** A port that still reads as up may be a cached answer, so it is read again past the cache. */
export function portCheck(scene: Scene, root: GraphNode, entries: Link[]): Fault['portCheck'] {
  const device = lastPolledHop(scene, root, entries);
  if (device === undefined) return undefined;
  const lost =
    root.kind === 'device' ? [root] : root.links.map((link) => endOpposite(link, root).node);
  const lostMs = lost.reduce((ms, node) => Math.max(ms, scene.status(node)?.lostMs ?? 0), 0);
  // A router that says "unreachable" has likely lost the port, which is worth a longer wait.
  const isLikely = scene.status(root)?.pings.some((ping) => ping.error?.from);
  const askMs = lostMs + SNMP_CACHE_MS;
  return { device, askMs, answeredMs: askMs + (isLikely ? SLOW_POLL_MS : QUICK_POLL_MS) };
}

/**
 * The one dead link into a root whose other links are polled as up. The root then has power, and
 * routing or spanning tree does not use the others. A declared link is taken to be in use.
 */
export function onlyLinkInUse(scene: Scene, root: GraphNode, entries: Link[]): Link | undefined {
  const [dead, otherDead] = entries.filter((link) => scene.isDown(link));
  const isStandby = (link: Link): boolean =>
    !link.sources.includes('declared') && isPolledPort(scene, endOpposite(link, root));
  return !otherDead && entries.every((link) => link === dead || isStandby(link)) ? dead : undefined;
}

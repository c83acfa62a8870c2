import { append, best } from '../collections.ts';
import { neighbourhoodOf, sharedPrefixLength } from '../topology/addresses.ts';
import { endOpposite, type GraphNode } from '../topology/graph.ts';
import { type Fault, membersOf, nodeKey, type Region } from './fault.ts';
import { MIN_SHARED_LOSSES } from './frontier.ts';
import type { Scene } from './scene.ts';
import { subnetKey } from './switch-facts.ts';

/** Bounds the search for a stray's cause when very many devices are down from the start. */
const MAX_SUSPECTS = 100;

/** Lost devices that no known link joins to anything that their agent reaches. */
interface Stray {
  /** The member that most likely is nearest to the agent. */
  head: GraphNode;
  region: Region;
  agent: string;
}

type MakeOutage = (root: GraphNode, regions: Region[]) => Fault;

function addressOf(scene: Scene, node: GraphNode): string {
  return scene.map.catalog.devices.get(node.name)?.addresses[0] ?? '';
}

function isPolled(scene: Scene, node: GraphNode): boolean {
  return node.kind === 'device' && scene.map.catalog.devices.get(node.name)?.snmp !== undefined;
}

function bordersAnswer(scene: Scene, node: GraphNode): boolean {
  return node.links.some((link) => scene.answers(endOpposite(link, node).node) === true);
}

function toStray(scene: Scene, region: Region): Stray {
  const lost = region.filter((node) => scene.answers(node) === false);
  const score = (node: GraphNode): number =>
    Number(bordersAnswer(scene, node)) + 1 - 1 / (1 + node.links.length);
  const head = best(lost, score) as GraphNode;
  return { head, region, agent: scene.sight.pings(head.name)[0]?.agent ?? '' };
}

/** The router that said it could not deliver a ping. */
function lastRouter(scene: Scene, node: GraphNode): GraphNode | undefined {
  const from = scene.sight.pings(node.name).find((ping) => ping.error?.from)?.error?.from;
  return from === undefined ? undefined : scene.map.directory.ownerNear(node.site, from);
}

/** Whatever is off an agent's own subnets lies behind its gateway. */
function gatewayFaults(scene: Scene, name: string, outages: Fault[]): Fault[] {
  const { graph, knowledge, directory } = scene.map;
  const agent = graph.agents.get(name);
  if (agent === undefined) return [];
  const gateways = knowledge.agents
    .get(name)
    ?.gateways.map((ip) => directory.owner(agent.site, ip));
  const isOwnSegment = ({ root, links }: Fault): boolean =>
    root?.kind === 'segment' && links.some((link) => endOpposite(link, root).node === agent);
  return outages.filter(
    (fault) => isOwnSegment(fault) || membersOf(fault).some((node) => gateways?.includes(node)),
  );
}

function placeOf(scene: Scene, node: GraphNode): string | undefined {
  const neighbourhood = node.kind === 'device' && neighbourhoodOf(addressOf(scene, node));
  return neighbourhood ? subnetKey(node.site, neighbourhood) : undefined;
}

/** The outages by the neighbourhoods that lie behind them. Traces reach a few of each first. */
function indexByNeighbourhood(scene: Scene, outages: Fault[]): Map<string, Fault[]> {
  const index = new Map<string, Fault[]>();
  for (const fault of outages) {
    const behind = fault.regions.flat().flatMap((node) => placeOf(scene, node) ?? []);
    for (const neighbourhood of new Set(behind)) append(index, neighbourhood, fault);
  }
  return index;
}

/** A device that was dead before the start never said what is behind it, if it may be a router. */
function hidesUnknownPart(scene: Scene, { at, links, kind }: Fault): boolean {
  if (scene.status(at)?.everAnswered !== false) return false;
  const isCabled = links.some(
    (link) => endOpposite(link, at).node.kind === 'device' && link.sources[0] !== 'forwarding',
  );
  return isPolled(scene, at) || isCabled || (kind === 'link-down' && at.kind === 'segment');
}

function likeliest(scene: Scene, stray: Stray, suspects: Fault[]): Fault | undefined {
  const router = lastRouter(scene, stray.head);
  const score = ({ at, links }: Fault): number => {
    const followsRouter = links.some((link) => endOpposite(link, at).node === router);
    const sharedBits = sharedPrefixLength(addressOf(scene, at), addressOf(scene, stray.head));
    return Number(followsRouter) * 1_000 + Number(isPolled(scene, at)) * 200 + sharedBits;
  };
  return best(suspects, score);
}

/** Attaches strays to outages that probably hide them, and returns the rest. */
function adopt(scene: Scene, strays: Stray[], outages: Fault[]): Stray[] {
  if (strays.length === 0) return [];
  const byNeighbourhood = indexByNeighbourhood(scene, outages);
  const deadAtStart = outages.filter((fault) => hidesUnknownPart(scene, fault));
  const suspectsOf = new Map<string, { gateways: Fault[]; unseen: Fault[] }>();
  return strays.filter((stray) => {
    const { head, agent } = stray;
    const suspects = suspectsOf.get(agent) ?? {
      gateways: gatewayFaults(scene, agent, outages),
      unseen: deadAtStart
        .filter(({ at }) => scene.sight.answers(at.name, agent) === false)
        .slice(0, MAX_SUSPECTS),
    };
    suspectsOf.set(agent, suspects);
    const isSimultaneous = (fault: Fault): boolean =>
      Math.abs(fault.sinceMs - scene.lostSinceMs(head)) <= scene.timing.sameFaultMs;
    const unseen = scene.status(head)?.everAnswered ? [] : suspects.unseen;
    const cause =
      suspects.gateways.find(isSimultaneous) ??
      byNeighbourhood.get(placeOf(scene, head) ?? '')?.find(isSimultaneous) ??
      likeliest(scene, stray, unseen.filter(isSimultaneous));
    if (cause === undefined) return true;
    cause.regions.push(stray.region);
    cause.inferred = true;
    return false;
  });
}

function ownOutage(scene: Scene, strays: Stray[], makeOutage: MakeOutage): Fault {
  const heads = new Set(strays.map((stray) => stray.head));
  // Inventories tend to go from the core outwards.
  const listed = heads.size > 1 ? [...scene.map.graph.devices.values()] : [...heads];
  const root = best(
    listed.filter((node) => heads.has(node)),
    (head) => Number(isPolled(scene, head)),
  ) as GraphNode;
  const behind = strays.flatMap((stray) => stray.region).filter((node) => node !== root);
  const rivals = behind.filter((node) => scene.answers(node) === false);
  return { ...makeOutage(root, [behind]), rivals: bordersAnswer(scene, root) ? [] : rivals };
}

/** An agent that reaches nothing at all has most likely lost its own connection. */
function isolation(scene: Scene, name: string, strays: Stray[]): Fault | undefined {
  const { graph } = scene.map;
  const agent = graph.agents.get(name);
  const answeredBefore = strays.filter(({ head }) => scene.status(head)?.everAnswered);
  if (agent === undefined || answeredBefore.length < MIN_SHARED_LOSSES) return undefined;
  if ([...graph.devices.keys()].some((device) => scene.sight.answers(device, name))) {
    return undefined;
  }
  return {
    key: nodeKey('path-fault', agent),
    kind: 'path-fault',
    at: agent,
    links: [],
    regions: strays.map((stray) => stray.region),
    lostBy: [name],
    sinceMs: strays.reduce((ms, { head }) => Math.max(ms, scene.lostSinceMs(head)), 0),
    notBeforeMs: 0,
  };
}

/**
 * A router that was dead before the start has no known place, and nor has anything behind it. Their
 * pings end at one router, or else just vanish.
 */
function groupByCause(scene: Scene, strays: Stray[]): Stray[][] {
  const isUnseen = (head: GraphNode): boolean => scene.status(head)?.everAnswered === false;
  const router = strays.find(({ head }) => isUnseen(head) && isPolled(scene, head))?.head;
  const groups = new Map<GraphNode, Stray[]>();
  for (const stray of strays) {
    const { head } = stray;
    const withRouter = router && scene.lostTogether(router, head) ? router : undefined;
    append(groups, (isUnseen(head) && (lastRouter(scene, head) ?? withRouter)) || head, stray);
  }
  return [...groups.values()];
}

/** Explains lost devices whose place is unknown, by adding them to outages or with new faults. */
export function explainStrays(
  scene: Scene,
  islands: Region[],
  outages: Fault[],
  makeOutage: MakeOutage,
): Fault[] {
  const byAgent = new Map<string, Stray[]>();
  const all = islands.map((region) => toStray(scene, region));
  for (const stray of adopt(scene, all, outages)) append(byAgent, stray.agent, stray);
  return [...byAgent].flatMap(([agent, strays]) => {
    const isolated = isolation(scene, agent, strays);
    if (isolated !== undefined) return [isolated];
    return groupByCause(scene, strays).map((group) => ownOutage(scene, group, makeOutage));
  });
}

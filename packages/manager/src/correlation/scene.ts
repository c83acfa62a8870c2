import { Groups } from '../collections.ts';
import { endOpposite, type GraphNode, type Link, type LinkEnd } from '../topology/graph.ts';
import type { NetworkMap } from '../topology/network-map.ts';
import type { Topology } from '../topology/topology.ts';
import type { AgentWatch } from './agent-watch.ts';
import type { DeviceStatus, PortStatus, Sight } from './device-status.ts';
import type { Timing } from './timing.ts';

export interface SceneParts {
  topology: Topology;
  sight: Sight;
  agents: AgentWatch;
  timing: Timing;
}

export interface DownEnd {
  end: LinkEnd;
  port: PortStatus;
}

/** The ends of a link that are known to be down, the first to say so first. */
export function downEndsOf(sight: Sight, link: Link): DownEnd[] {
  const found: DownEnd[] = [];
  for (const end of link.ends) {
    const port = sight.downPort(end.node.name, end.interface);
    if (port !== undefined) found.push({ end, port });
  }
  return found.sort((a, b) => a.port.noticedMs - b.port.noticedMs);
}

/** The graph joined with what is observed, at one moment. */
export class Scene {
  readonly topology: Topology;
  readonly map: NetworkMap;
  readonly sight: Sight;
  readonly agents: AgentWatch;
  readonly timing: Timing;
  readonly nowMs: number;
  /** Devices with a lost ping, a failed poll or a port that is not up, in order of name. */
  readonly troubled: GraphNode[];
  readonly #answers = new Map<GraphNode, boolean | undefined>();
  readonly #liveEnds = new Map<GraphNode, LinkEnd[]>();
  #working: Groups<GraphNode> | undefined;

  constructor(parts: SceneParts, troubled: Iterable<string>, nowMs: number) {
    this.topology = parts.topology;
    this.map = parts.topology.map;
    this.sight = parts.sight;
    this.agents = parts.agents;
    this.timing = parts.timing;
    this.nowMs = nowMs;
    this.troubled = [...troubled].sort().flatMap((name) => this.map.graph.devices.get(name) ?? []);
  }

  status(node: GraphNode): DeviceStatus | undefined {
    return node.kind === 'device' ? this.sight.status(node.name) : undefined;
  }

  /** Whether any agent gets an answer from a device. Undefined when unknown, or no device. */
  answers(node: GraphNode): boolean | undefined {
    if (node.kind !== 'device') return undefined;
    if (!this.#answers.has(node)) this.#answers.set(node, this.sight.answers(node.name));
    return this.#answers.get(node);
  }

  /** The site whose agents observe a node. A segment goes by a device on it. */
  watchingSite(node: GraphNode): string {
    const device = [node, ...(node.links[0]?.ends.map((end) => end.node) ?? [])].find(
      ({ kind }) => kind !== 'segment',
    );
    return (device?.kind === 'device' && this.map.catalog.watchingSite(device.name)) || node.site;
  }

  /** When the last agent lost it. */
  lostSinceMs(node: GraphNode): number {
    const lost = this.status(node)?.pings.filter((ping) => !ping.reachable) ?? [];
    return lost.length > 0 ? Math.max(...lost.map((ping) => ping.sinceMs)) : this.nowMs;
  }

  lostTogether(a: GraphNode, b: GraphNode): boolean {
    return Math.abs(this.lostSinceMs(a) - this.lostSinceMs(b)) <= this.timing.sameFaultMs;
  }

  /** The agents on a segment, and the devices on it that answer. */
  liveEndsOn(segment: GraphNode): LinkEnd[] {
    const ends =
      this.#liveEnds.get(segment) ??
      segment.links
        .map((link) => endOpposite(link, segment))
        .filter(({ node }) => node.kind === 'agent' || this.answers(node) === true);
    this.#liveEnds.set(segment, ends);
    return ends;
  }

  downEnds(link: Link): DownEnd[] {
    return downEndsOf(this.sight, link);
  }

  isDown(link: Link): boolean {
    return this.downEnds(link).length > 0;
  }

  /** Whether working links and devices still join the two ends of a link. */
  hasDetour({ ends }: Link): boolean {
    if (this.#working === undefined) {
      this.#working = new Groups();
      for (const link of this.map.graph.links) {
        const works = ({ node }: LinkEnd): boolean =>
          node.kind !== 'agent' && this.answers(node) !== false;
        if (link.ends.every(works) && !this.isDown(link)) {
          this.#working.join(link.ends[0].node, link.ends[1].node);
        }
      }
    }
    return this.#working.together(ends[0].node, ends[1].node);
  }

  /** An agent that has missed heartbeats may be cut off, so its word must wait to be confirmed. */
  doubtEndsMs(nodes: GraphNode[]): number {
    let endsMs = 0;
    for (const agent of nodes.flatMap((node) =>
      this.map.catalog.agentsOf(this.watchingSite(node)),
    )) {
      endsMs = Math.max(endsMs, this.agents.doubtEndsMs(agent.name, this.nowMs) ?? 0);
    }
    return endsMs;
  }
}

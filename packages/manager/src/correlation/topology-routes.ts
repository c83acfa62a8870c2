import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type ManagerContext } from '../api/route-context.ts';
import { canonicalAddress, isIp, parseMac } from '../topology/addresses.ts';
import { readNetworkMap } from '../topology/committed-map.ts';
import { type GraphNode, LINK_SOURCES, type Link, linkId } from '../topology/graph.ts';
import type { NetworkMap } from '../topology/network-map.ts';
import {
  type CommittedView,
  LIVE_STATES,
  type LiveState,
  readCommittedView,
} from './device-states.ts';
import { downEndsOf } from './scene.ts';

const nodeSchema = z.object({
  id: z.string(),
  kind: z.enum(['device', 'agent', 'segment']),
  name: z.string(),
  site: z.string(),
  state: z.enum(LIVE_STATES),
});

const endSchema = z.object({
  node: z.string().describe('The id of a node.'),
  interface: z.string().optional(),
  aggregate: z.string().optional(),
});

const linkSchema = z.object({
  id: z.string(),
  from: endSchema,
  to: endSchema,
  state: z.enum(['up', 'down', 'disabled', 'unknown']),
  sources: z.array(z.enum(LINK_SOURCES)).describe('How the link is known.'),
  remembered: z.boolean().describe('No device reports it at present.'),
});

const topologySchema = z.object({ nodes: z.array(nodeSchema), links: z.array(linkSchema) });
export type TopologyReply = z.infer<typeof topologySchema>;

const locationSchema = z.object({
  site: z.string(),
  ip: z.string().optional(),
  mac: z.string().optional(),
  owner: z.string().optional().describe('The monitored device that has the address.'),
  device: z.string().optional().describe('The switch that it is plugged into.'),
  interface: z.string().optional(),
  onAccessPort: z.boolean().optional().describe('False: it is somewhere behind this port.'),
});
type Location = z.infer<typeof locationSchema>;

const siteSchema = z.string().optional().describe('Only this site.');

function nodeState(view: CommittedView, node: GraphNode): LiveState {
  if (node.kind === 'device') return view.stateOf(node.name);
  if (node.kind === 'agent') {
    const status = view.agents.get(node.name);
    if (status?.silent) return 'down';
    return status?.heard ? 'up' : 'unknown';
  }
  const around = node.links
    .flatMap((link) => link.ends)
    .filter((end) => end.node.kind !== 'segment')
    .map((end) => nodeState(view, end.node));
  if (around.filter((state) => state === 'up').length > 1) return 'up';
  return around.includes('unreachable') ? 'unreachable' : 'unknown';
}

function describeLink(
  view: CommittedView,
  link: Link,
  states: Map<GraphNode, LiveState>,
): TopologyReply['links'][number] {
  const [a, b] = link.ends;
  const down = downEndsOf(view.sight, link).map(({ port }) => port.state);
  const bothUp = states.get(a.node) === 'up' && states.get(b.node) === 'up';
  return {
    id: linkId(link),
    from: { ...a, node: a.node.id },
    to: { ...b, node: b.node.id },
    state: down.includes('disabled') ? 'disabled' : (down[0] ?? (bothUp ? 'up' : 'unknown')),
    sources: link.sources,
    remembered: link.remembered,
  };
}

async function readTopology(context: ManagerContext, site?: string): Promise<TopologyReply> {
  const [{ graph }, view] = await Promise.all([
    readNetworkMap(context),
    readCommittedView(context),
  ]);
  const isShown = (node: GraphNode): boolean => site === undefined || node.site === site;
  const links = graph.links.filter((link) => link.ends.some((end) => isShown(end.node)));
  const nodes = new Set([
    ...[...graph.nodes.values()].filter(isShown),
    ...links.flatMap((link) => link.ends.map((end) => end.node)),
  ]);
  const states = new Map([...nodes].map((node) => [node, nodeState(view, node)]));
  return {
    nodes: [...states].map(([{ links: _links, ...node }, state]) => ({ ...node, state })),
    links: links.map((link) => describeLink(view, link, states)),
  };
}

function locate({ directory, forwarding }: NetworkMap, site: string, address: string): Location[] {
  const given = parseMac(address);
  const mac = given ?? directory.macOf(site, address);
  const ip = given ? directory.ipOf(site, given) : canonicalAddress(address);
  const owner = directory.owner(site, address)?.name;
  const port = mac === undefined ? undefined : forwarding.locate(site, mac);
  return owner || port || (mac && ip) ? [{ site, ip, mac, owner, ...port }] : [];
}

export function topologyRoutes(untyped: FastifyInstance, context: ManagerContext): void {
  const api = untyped.withTypeProvider<ZodTypeProvider>();
  const topology = {
    summary: 'The discovered network, with the state of its nodes and links',
    tags: ['topology'],
    querystring: z.object({ site: siteSchema }),
    response: { 200: topologySchema },
  };
  api.get('/topology', { schema: topology }, ({ query }) => readTopology(context, query.site));

  const locations = {
    summary: 'The switch port of an IP or MAC address, in each site that knows it',
    tags: ['topology'],
    querystring: z.object({ address: z.string().trim().max(64), site: siteSchema }),
    response: { 200: z.object({ locations: z.array(locationSchema) }) },
  };
  api.get('/locate', { schema: locations }, async ({ query: { address, site } }) => {
    if (parseMac(address) === undefined && !isIp(address)) {
      throw new ApiError(400, 'address must be an IP address or a MAC address');
    }
    const map = await readNetworkMap(context);
    const sites = site ? [site] : [...context.catalog.devices.values()].map((each) => each.site);
    return { locations: [...new Set(sites)].flatMap((each) => locate(map, each, address)) };
  });
}

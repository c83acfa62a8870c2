import type { ManagerContext } from '../api/route-context.ts';
import { HistoryReader, type Latest } from '../history/reader.ts';
import { canonicalAddress, isIp, parseMac } from '../topology/addresses.ts';
import { readNetworkMap } from '../topology/committed-map.ts';
import { linkId } from '../topology/graph.ts';
import type { DeviceKnowledge } from '../topology/knowledge.ts';
import { TOPOLOGY_MAPS } from '../topology/topology.ts';
import type { AddressMatchesReply, LinkLoadsReply, SearchReply } from './api-schema.ts';
import { compareNames, DEVICES_AT_ONCE, matchesText } from './device-rows.ts';
import { inBatches } from './in-batches.ts';

const MAX_FOUND_DEVICES = 20;

type Values = Latest['values'];
type Load = Record<'speedBps' | 'inBps' | 'outBps', number | null>;

function loadOf({ speedBps, inBps, outBps }: Values = {}): Load {
  return { speedBps: speedBps ?? null, inBps: inBps ?? null, outBps: outBps ?? null };
}

async function readPorts(reader: HistoryReader, device: string): Promise<Map<string, Values>> {
  const latest = await reader.latest({ type: 'interface', device });
  return new Map(latest.map((port) => [port.interface ?? '', port.values]));
}

/** Links that neither end measures are left out. Of two ends, the busier one speaks. */
export async function readLinkLoads(
  context: ManagerContext,
  site: string | undefined,
): Promise<LinkLoadsReply> {
  const { graph } = await readNetworkMap(context);
  const links = graph.links.filter(({ ends }) =>
    ends.some(({ node }) => node.site === (site ?? node.site)),
  );
  const polled = links
    .flatMap(({ ends }) => ends)
    .filter(({ node }) => node.kind === 'device' && context.catalog.devices.get(node.name)?.snmp);
  const nodes = [...new Set(polled.map(({ node }) => node))];
  const reader = new HistoryReader(context);
  const ports = await inBatches(nodes, DEVICES_AT_ONCE, ({ name }) => readPorts(reader, name));
  const portsByNode = new Map(nodes.map((node, index) => [node, ports[index]]));

  const loads = links.flatMap((link) => {
    const measured = link.ends.flatMap(({ node, interface: port = '' }) => {
      const values = portsByNode.get(node)?.get(port);
      if (values?.inBps === undefined) return [];
      const utilizationPercent = values.utilizationPercent ?? null;
      const end = { device: node.name, interface: port };
      return { link: linkId(link), ...end, ...loadOf(values), utilizationPercent };
    });
    measured.sort((a, b) => (b.utilizationPercent ?? -1) - (a.utilizationPercent ?? -1));
    return measured.slice(0, 1);
  });
  return { loads };
}

/** The devices that are configured with an address or report it as their own, in any site. */
export async function matchAddress(
  context: ManagerContext,
  ip: string,
): Promise<AddressMatchesReply> {
  const wanted = canonicalAddress(ip);
  const isWanted = (address: string): boolean => canonicalAddress(address) === wanted;
  const knowledge = await context.stored.decided<DeviceKnowledge>(TOPOLOGY_MAPS.devices);
  const owners = [...context.catalog.devices.values()].flatMap(({ name, site, addresses }) => {
    const own = knowledge.get(name)?.facts.addresses.find((address) => isWanted(address.ip));
    const owner = { site, device: name, interface: own?.interface ?? null };
    return own || addresses.some(isWanted) ? owner : [];
  });
  const reader = new HistoryReader(context);
  const matches = await inBatches(owners, DEVICES_AT_ONCE, async (owner) => {
    const ports = await readPorts(reader, owner.device);
    return { ...owner, ...loadOf(ports.get(owner.interface ?? '')) };
  });
  return { matches };
}

async function locate(
  context: ManagerContext,
  address: string,
): Promise<{ owners: string[]; ports: SearchReply['ports'] }> {
  const givenMac = parseMac(address);
  if (givenMac === undefined && !isIp(address)) return { owners: [], ports: [] };
  const { directory, forwarding } = await readNetworkMap(context);
  const sites = [...new Set([...context.catalog.devices.values()].map(({ site }) => site))];
  const ports = sites.flatMap((site) => {
    const mac = givenMac ?? directory.macOf(site, address);
    const port = mac === undefined ? undefined : forwarding.locate(site, mac);
    if (mac === undefined || port === undefined) return [];
    const ip = givenMac ? (directory.ipOf(site, mac) ?? null) : canonicalAddress(address);
    return { site, ip, mac, ...port, interface: port.interface ?? null };
  });
  return { owners: sites.flatMap((site) => directory.owner(site, address)?.name ?? []), ports };
}

/** Exact matches come first. */
export async function search(context: ManagerContext, text: string): Promise<SearchReply> {
  const { owners, ports } = await locate(context, text);
  const isExact = (name: string): number =>
    Number(owners.includes(name) || name.toLowerCase() === text.toLowerCase());
  const found = [...context.catalog.devices.values()]
    .filter((device) => owners.includes(device.name) || matchesText(device, text))
    .sort((a, b) => isExact(b.name) - isExact(a.name) || compareNames(a.name, b.name));
  return { devices: found.slice(0, MAX_FOUND_DEVICES), totalDevices: found.length, ports };
}

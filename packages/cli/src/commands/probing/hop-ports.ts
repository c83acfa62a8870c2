import type { SurveyedHop } from '@netverdict/agent';
import type { ApiClient } from '../../client/api-client.ts';

/** What is known of the port that a hop answered from, and who says so. */
export interface HopPort {
  device?: string | undefined;
  port?: string | undefined;
  speedBps?: number | undefined;
  loadPercent?: number | undefined;
  mtu?: number | undefined;
  sources: PortSource[];
}

type PortSource = 'link-state' | 'manager' | 'rfc5837';

export interface AddressMatch {
  site: string;
  device: string;
  interface?: string | null;
  speedBps?: number | null;
  inBps?: number | null;
  outBps?: number | null;
}

/** The manager's device for each address. One that several sites use is left out. */
export async function askManager(
  api: ApiClient,
  hops: SurveyedHop[],
  site: string | undefined,
): Promise<Map<string, AddressMatch>> {
  const known = new Map<string, AddressMatch>();
  const addresses = new Set(hops.flatMap(({ address }) => address ?? []));
  const ask = async (ip: string): Promise<void> => {
    const path = `/addresses/${encodeURIComponent(ip)}`;
    const { matches } = await api.get<{ matches: AddressMatch[] }>(path);
    const atSite = matches.filter((match) => match.site === site);
    const [first, ...others] = atSite.length > 0 ? atSite : matches;
    const isClear = others.every(({ device }) => device === first?.device);
    if (first !== undefined && isClear) known.set(ip, first);
  };
  await Promise.all([...addresses].map(ask));
  return known;
}

function fromManager(match: AddressMatch): Partial<HopPort> {
  const speedBps = match.speedBps || undefined;
  const rates = [match.inBps, match.outBps].filter((bps) => typeof bps === 'number');
  const loadPercent =
    speedBps === undefined || rates.length === 0
      ? undefined
      : Math.min((100 * Math.max(...rates)) / speedBps, 100);
  return { device: match.device, port: match.interface ?? undefined, speedBps, loadPercent };
}

/** The freshest source leads. Others fill its gaps, unless they speak of a different port. */
export function describePort(hop: SurveyedHop, match: AddressMatch | undefined): HopPort {
  const incoming = hop.interfaces.find(({ role }) => role === 'incoming');
  const accounts: [PortSource, Partial<HopPort> | undefined][] = [
    ['link-state', hop.linkState],
    ['manager', match && fromManager(match)],
    ['rfc5837', incoming && { port: incoming.name, mtu: incoming.mtu }],
  ];
  const merged: HopPort = { sources: [] };
  for (const [source, account] of accounts) {
    if (account === undefined) continue;
    if (merged.port && account.port && merged.port !== account.port) continue;
    merged.sources.push(source);
    merged.device ??= account.device;
    merged.port ??= account.port;
    merged.speedBps ??= account.speedBps;
    merged.loadPercent ??= account.loadPercent;
    merged.mtu ??= account.mtu;
  }
  if (incoming?.ifIndex !== undefined) merged.port ??= `ifIndex ${incoming.ifIndex}`;
  return merged;
}

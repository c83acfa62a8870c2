import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { performance } from 'node:perf_hooks';
import type { Endpoint } from '../endpoint.ts';
import type { LinkRecord } from '../wire/link-state.ts';

const DISCARD_PORT = 9;
/** The columns of /proc/net/dev after the name. */
const OCTET_COLUMNS = { in: 0, out: 8 };

export interface OctetSample {
  atMs: number;
  ports: Map<string, { inOctets: number; outOctets: number }>;
}

export function sampleOctets(): OctetSample {
  const ports: OctetSample['ports'] = new Map();
  for (const line of readFileSync('/proc/net/dev', 'utf8').split('\n')) {
    const [name = '', counters] = line.split(':');
    const columns = counters?.trim().split(/\s+/);
    if (columns === undefined) continue;
    const inOctets = Number(columns[OCTET_COLUMNS.in]);
    ports.set(name.trim(), { inOctets, outOctets: Number(columns[OCTET_COLUMNS.out]) });
  }
  return { atMs: performance.now(), ports };
}

/** The busier direction's share of the speed; undefined over a counter reset. */
export function loadPercent(
  port: string,
  speedBps: number,
  earlier: OctetSample,
  later: OctetSample,
): number | undefined {
  const from = earlier.ports.get(port);
  const to = later.ports.get(port);
  if (from === undefined || to === undefined || later.atMs <= earlier.atMs) return undefined;
  const deltas = [to.inOctets - from.inOctets, to.outOctets - from.outOctets];
  if (!deltas.every((delta) => delta >= 0)) return undefined;
  const bps = (8_000 * Math.max(...deltas)) / (later.atMs - earlier.atMs);
  return Math.min((100 * bps) / speedBps, 100);
}

function readSpeedBps(port: string): number | undefined {
  try {
    const mbps = Number(readFileSync(`/sys/class/net/${port}/speed`, 'utf8'));
    return mbps > 0 ? mbps * 1e6 : undefined;
  } catch {
    // Loopback, tunnels and radios have no speed.
    return undefined;
  }
}

/** Connecting a UDP socket makes the kernel choose a route, and sends nothing. */
async function findPortTowards(peer: Endpoint): Promise<string | undefined> {
  const socket = createSocket(peer.family === 4 ? 'udp4' : 'udp6');
  try {
    socket.connect(DISCARD_PORT, peer.ip);
    await once(socket, 'connect');
    const source = socket.address().address;
    const owner = Object.entries(networkInterfaces()).find(([, addresses]) =>
      addresses?.some(({ address }) => address === source),
    );
    // An address label such as eth0:1 is not a port.
    return owner?.[0].split(':')[0];
  } catch {
    return undefined;
  } finally {
    socket.close();
  }
}

/** This machine's port on the way to the peer, with its load since `earlier`. */
export async function describePortTowards(
  peer: Endpoint,
  earlier: OctetSample,
): Promise<Omit<LinkRecord, 'device'>> {
  const port = await findPortTowards(peer);
  if (port === undefined) return {};
  const speedBps = readSpeedBps(port);
  if (speedBps === undefined) return { port };
  return { port, speedBps, loadPercent: loadPercent(port, speedBps, earlier, sampleOctets()) };
}

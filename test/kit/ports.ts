import { freePort as freePortIn } from '../../packages/cli/src/servers/free-port.ts';

/** Above the kernel's ephemeral ports, and apart from those that the product picks for itself. */
const FIRST_PORT = 61_000;
const PORTS_PER_WORKER = 1_100;
const WORKERS = 4;

const given = new Set<number>();

/**
 * A loopback port that stays free until its program has started, however long that takes: each
 * worker has a range of its own, and a file gets no port twice.
 */
export async function freePort(protocol: 'tcp' | 'udp' = 'tcp'): Promise<number> {
  const first = FIRST_PORT + PORTS_PER_WORKER * (Number(process.env.VITEST_POOL_ID ?? 0) % WORKERS);
  for (;;) {
    const port = await freePortIn(protocol, [first, first + PORTS_PER_WORKER]);
    if (given.has(port)) continue;
    given.add(port);
    return port;
  }
}

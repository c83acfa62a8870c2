import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

// Below the kernel's ephemeral range, so no outgoing connection takes the port during a restart.
const PORTS = [12_000, 32_000] as const;
const MAX_TRIES = 200;

function tcpPortIsFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, LOOPBACK, () => server.close(() => resolve(true)));
  });
}

function udpPortIsFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = createSocket('udp4').once('error', () => socket.close(() => resolve(false)));
    socket.bind(port, LOOPBACK, () => socket.close(() => resolve(true)));
  });
}

/** A loopback port that nothing listens on now. */
export async function freePort(
  protocol: 'tcp' | 'udp' = 'tcp',
  [first, end]: readonly [number, number] = PORTS,
): Promise<number> {
  const isFree = protocol === 'tcp' ? tcpPortIsFree : udpPortIsFree;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const port = randomInt(first, end);
    if (await isFree(port)) return port;
  }
  throw new Error(`no free port on ${LOOPBACK}; is the loopback interface up?`);
}

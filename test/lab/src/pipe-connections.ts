import { connect, type Server } from 'node:net';

/** Joins each connection that `server` accepts to `port` on this process's loopback. */
export function pipeConnections(server: Server, port: number): void {
  server.on('connection', (near) => {
    const far = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      from.setNoDelay().on('error', () => to.destroy());
      from.pipe(to);
    }
  });
}

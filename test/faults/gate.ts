import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { HOST } from '../deploy/servers.ts';
import { cleanUpLater } from '../kit/index.ts';

/**
 * A site's WAN link. Like a real one that fails, it closes no connection: what was sent meanwhile
 * arrives late, if both ends are still there when the link returns.
 */
export class Gate {
  readonly #sockets = new Set<Socket>();
  #isCut = false;

  /** Resolves with ports that lead through the gate to `ports`. */
  open(ports: number[]): Promise<number[]> {
    return Promise.all(ports.map((port) => this.#forward(port)));
  }

  cut(): void {
    this.#isCut = true;
    for (const socket of this.#sockets) socket.pause();
  }

  mend(): void {
    this.#isCut = false;
    for (const socket of this.#sockets) socket.resume();
  }

  async #forward(port: number): Promise<number> {
    const server = createServer((near) => {
      const far = connect(port, HOST);
      this.#carry(near, far);
      this.#carry(far, near);
    }).listen(0, HOST);
    await once(server, 'listening');
    cleanUpLater(() => {
      server.close();
      for (const socket of this.#sockets) socket.destroy();
    });
    return (server.address() as AddressInfo).port;
  }

  #carry(from: Socket, to: Socket): void {
    this.#sockets.add(from.setNoDelay());
    from.on('data', (bytes) => to.write(bytes));
    from.on('error', () => undefined);
    from.on('close', () => {
      this.#sockets.delete(from);
      to.end();
    });
    if (this.#isCut) from.pause();
  }
}

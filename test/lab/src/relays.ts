import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { pipeConnections } from './pipe-connections.ts';

/** Joins TCP ports on a node's loopback and on the machine's, without a link between the two. */
export class Relays {
  readonly #children: ChildProcess[] = [];
  readonly #servers: Server[] = [];

  #start([program = '', ...args]: string[]): { child: ChildProcess; reply: Promise<unknown> } {
    const child = spawn(program, args, {
      detached: true,
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.#children.push(child);
    const reply = new Promise((resolve, reject) => {
      child.once('message', (_message, handle) => resolve(handle)).once('error', reject);
      child.once('exit', () => reject(new Error('the relay into the lab did not start')));
    });
    return { child, reply };
  }

  /** Resolves with the port on this machine's loopback that leads to `port` in the node. */
  async intoNode(relay: string[], port: number, outerPort: number): Promise<number> {
    const server = createServer().listen(outerPort, '127.0.0.1');
    await once(server, 'listening');
    try {
      const { child, reply } = this.#start([...relay, 'connect', String(port)]);
      child.send('listener', server);
      await reply;
      return (server.address() as AddressInfo).port;
    } finally {
      server.close();
    }
  }

  /** Makes `port` in the node lead to the same port on this machine's loopback. */
  async outOfNode(relay: string[], port: number): Promise<void> {
    const { child, reply } = this.#start([...relay, 'listen', String(port)]);
    const server = (await reply) as Server;
    this.#servers.push(server);
    pipeConnections(server, port);
    child.kill('SIGKILL');
    await once(child, 'exit');
  }

  close(): void {
    for (const child of this.#children.splice(0)) child.kill('SIGKILL');
    for (const server of this.#servers.splice(0)) server.close();
  }
}

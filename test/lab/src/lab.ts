import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { NodeDaemons, runsLldp } from './daemons.ts';
import type { NetworkSpec } from './network.ts';
import { addressedPorts, networkPort, nodeOf, type Plan, planNetwork } from './plan.ts';
import { labProgram } from './program-path.ts';
import { Relays } from './relays.ts';
import { Sandbox } from './sandbox.ts';
import { Switchboard } from './switchboard.ts';
import { buildNetwork } from './wiring.ts';

const EXEC_TIMEOUT_MS = 60_000;

/** A running network of namespaces. It has no link to any other network. */
export class Lab {
  readonly faults: Switchboard;
  readonly #sandbox: Sandbox;
  readonly #plan: Plan;
  readonly #relays = new Relays();

  constructor(sandbox: Sandbox, plan: Plan, daemons: Map<string, NodeDaemons>) {
    this.#sandbox = sandbox;
    this.#plan = plan;
    this.faults = new Switchboard(sandbox, plan, daemons);
  }

  get spec(): NetworkSpec {
    return this.#plan.spec;
  }

  get community(): string {
    return this.#plan.community;
  }

  /** The node's own `address`, or else that of its first port with one. */
  address(node: string): string {
    const port = addressedPorts(nodeOf(this.#plan, node))[0] ?? networkPort(this.#plan, node);
    return port.prefix.ip;
  }

  /** The MAC of a port; by default, of the node's first with an address. */
  mac(node: string, port?: string): string {
    if (port === undefined) return networkPort(this.#plan, node).mac;
    const found = nodeOf(this.#plan, node).ports.find(({ name }) => name === port);
    if (!found) throw new Error(`${node} has no port "${port}"`);
    return found.mac;
  }

  /**
   * A command line that runs `argv` inside a node. The process that you start becomes `argv`, so
   * its id and signals work as usual. It sees this machine's files, except for /run.
   */
  command(node: string, argv: readonly string[], cwd: string = process.cwd()): string[] {
    const { name } = nodeOf(this.#plan, node);
    const enter = ['nsenter', `--target=${this.#sandbox.pid}`, '--mount', '--net'];
    return [...enter, 'ip', 'netns', 'exec', name, 'env', `--chdir=${cwd}`, ...argv];
  }

  /** Runs a short command inside a node. Resolves with its output and rejects if it fails. */
  async exec(node: string, argv: readonly string[]): Promise<string> {
    const [program = '', ...args] = this.command(node, argv);
    const options = { timeout: EXEC_TIMEOUT_MS, maxBuffer: 64 * 1024 * 1024 };
    return (await promisify(execFile)(program, args, options)).stdout;
  }

  /** Resolves with a port on this machine's loopback that leads to `port` on the node's. */
  reachNode(node: string, port: number, outerPort = 0): Promise<number> {
    return this.#relays.intoNode(this.command(node, labProgram('relay')), port, outerPort);
  }

  /** Makes a TCP port of this machine's loopback appear on the node's, under the same number. */
  offerToNode(node: string, port: number): Promise<void> {
    return this.#relays.outOfNode(this.command(node, labProgram('relay')), port);
  }

  async stop(): Promise<void> {
    this.#relays.close();
    await this.#sandbox.stop();
  }
}

function countLldpNeighbors(plan: Plan, name: string): number {
  const speaking = plan.wires.filter(({ a, b }) =>
    [a, b].every((port) => {
      const node = nodeOf(plan, port.node);
      return runsLldp(node) && node.mirrorPort !== port.name;
    }),
  );
  return speaking.filter(({ a, b }) => a.node === name || b.node === name).length;
}

/** Resolves once every link is up, every daemon answers and LLDP neighbours know each other. */
export async function startLab(spec: NetworkSpec): Promise<Lab> {
  const plan = planNetwork(spec);
  const sandbox = await Sandbox.start();
  try {
    await buildNetwork(sandbox, plan);
    const daemons = new Map<string, NodeDaemons>();
    for (const [name, node] of plan.nodes) daemons.set(name, new NodeDaemons(sandbox, plan, node));
    await Promise.all([...daemons.values()].map((each) => each.start()));
    for (const [name, each] of daemons) {
      const count = countLldpNeighbors(plan, name);
      if (count > 0) await each.awaitNeighbors(count);
    }
    return new Lab(sandbox, plan, daemons);
  } catch (error) {
    await sandbox.stop();
    throw error;
  }
}

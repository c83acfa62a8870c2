import {
  type BridgeLoop,
  type DuplicateAddress,
  FAULT_LIMITS,
  type Load,
  type TrafficFault,
  withinLimit,
} from './faults.ts';
import { BRIDGE, networkPort, nodeOf, type Plan } from './plan.ts';
import { labProgram } from './program-path.ts';
import type { TrafficOrder } from './programs/traffic.ts';
import { inNode, type Sandbox } from './sandbox.ts';
import { batch, mirror, shaper } from './wiring.ts';

const NETBIOS_NAME_PORT = 137;
const DISCARD_PORT = 9;
const TCP_WRITE_BYTES = 4_096;
const LOOP_SEED_HOSTS = 3;

type Undo = () => Promise<unknown>;

/** Starts the faults that put packets on the wire. Each step adds to `undo` how it is ended. */
export class TrafficFaults {
  readonly #sandbox: Sandbox;
  readonly #plan: Plan;
  /** Loads to one port share its listener. */
  readonly #sinks = new Map<string, { stop: Undo; users: number }>();
  #jobCount = 0;

  constructor(sandbox: Sandbox, plan: Plan) {
    this.#sandbox = sandbox;
    this.#plan = plan;
  }

  async start(fault: TrafficFault, seconds: number, undo: Undo[]): Promise<void> {
    switch (fault.kind) {
      case 'broadcast-flood': {
        const { node, port = NETBIOS_NAME_PORT, pps = 3_000 } = fault;
        const address = networkPort(this.#plan, node).prefix.broadcast;
        undo.push(await this.#traffic(node, { address, port, pps, seconds }));
        return;
      }
      case 'port-scan': {
        const address = networkPort(this.#plan, fault.to).prefix.ip;
        const sweep = { port: 1_024, portCount: 60_000, pps: fault.pps ?? 1_000 };
        undo.push(await this.#traffic(fault.node, { address, seconds, ...sweep }));
        return;
      }
      case 'load':
        return this.#load(fault, seconds, undo);
      case 'bridge-loop':
        return this.#loop(fault, seconds, undo);
      case 'duplicate-address':
        return this.#duplicateAddress(fault, seconds, undo);
    }
  }

  #nextLog(node: string): string {
    return `/run/lab/${nodeOf(this.#plan, node).name}/job-${++this.#jobCount}.log`;
  }

  async #traffic(node: string, wanted: Partial<TrafficOrder>): Promise<Undo> {
    const order: TrafficOrder = {
      role: 'send',
      protocol: 'udp',
      address: '',
      port: DISCARD_PORT,
      portCount: 1,
      pps: 1,
      packetBytes: 50,
      seconds: FAULT_LIMITS.maxSeconds,
      ...wanted,
    };
    withinLimit('packets per second', order.pps, FAULT_LIMITS.maxPps);
    withinLimit('a port', order.port, 65_535);
    const log = this.#nextLog(node);
    const command = inNode(node, [...labProgram('traffic'), JSON.stringify(order)]);
    const stop = await this.#sandbox.startJob(command, log);
    await this.#sandbox.waitUntil(`traffic on ${node}`, `cat ${log}; grep -qx running ${log}`);
    return stop;
  }

  async #load(load: Load, seconds: number, undo: Undo[]): Promise<void> {
    const { node, to, protocol, port } = load;
    const address = networkPort(this.#plan, to).prefix.ip;
    const rateBps = withinLimit('rateBps', load.rateBps, FAULT_LIMITS.maxRateBps);
    const packetBytes = protocol === 'tcp' ? TCP_WRITE_BYTES : (load.packetBytes ?? 1_200);

    const key = `${to} ${protocol} ${port}`;
    const sink = this.#sinks.get(key) ?? {
      stop: await this.#traffic(to, { role: 'sink', protocol, port }),
      users: 0,
    };
    this.#sinks.set(key, sink);
    sink.users++;
    undo.push(async () => {
      if (--sink.users > 0) return;
      this.#sinks.delete(key);
      await sink.stop();
    });

    const pps = rateBps / 8 / packetBytes;
    undo.push(await this.#traffic(node, { protocol, address, port, pps, packetBytes, seconds }));
  }

  async #loop(loop: BridgeLoop, seconds: number, undo: Undo[]): Promise<void> {
    const { node, rateBps = 1_500_000, learning = false } = loop;
    const looped = nodeOf(this.#plan, node);
    if (looped.role !== 'switch') throw new Error(`${node} is not a switch`);
    withinLimit('rateBps', rateBps, FAULT_LIMITS.maxLoopRateBps);
    const ports = ['loop-a', 'loop-b'];
    const plugIn = ports.flatMap((port) => [
      `link set ${port} master ${BRIDGE}`,
      `link set ${port} type bridge_slave learning ${learning ? 'on' : 'off'}`,
      `link set ${port} up`,
    ]);
    const queues = ports.flatMap((port) => [shaper(port, rateBps), ...mirror(looped, port)]);
    await this.#sandbox.run(`ip -n ${node} link add loop-a type veth peer name loop-b`);
    undo.push(() => this.#sandbox.run(`ip -n ${node} link delete loop-a`));
    await this.#sandbox.run(`${batch(`tc -n ${node}`, queues)}\n${batch(`ip -n ${node}`, plugIn)}`);

    // A loop needs a frame to carry: a few neighbours broadcast once a second, as hosts do.
    const neighbors = this.#plan.wires
      .filter(({ a, b }) => a.node === node || b.node === node)
      .map(({ a, b }) => (a.node === node ? b : a));
    const seeds = neighbors.filter((port) => port.prefix).slice(-LOOP_SEED_HOSTS);
    await Promise.all(
      seeds.map(async ({ node: host, prefix }) => {
        undo.push(await this.#traffic(host, { address: prefix?.broadcast, seconds }));
      }),
    );
  }

  async #duplicateAddress(fault: DuplicateAddress, seconds: number, undo: Undo[]): Promise<void> {
    const thief = networkPort(this.#plan, fault.node);
    const victim = networkPort(this.#plan, fault.victim);
    const address = `${victim.prefix.ip}/${victim.prefix.bits} dev ${thief.name}`;
    // With arp_notify, setting a port's MAC makes the kernel announce all its addresses.
    const announce = (port: typeof thief): string =>
      `ip -n ${port.node} link set dev ${port.name} address ${port.mac}`;

    await this.#sandbox.run(`ip -n ${thief.node} address add ${address}`);
    undo.push(() =>
      this.#sandbox.run(`ip -n ${thief.node} address delete ${address}\n${announce(victim)}`),
    );
    const round = `${announce(thief)}; sleep 0.5; ${announce(victim)}; sleep 0.5`;
    const command = `timeout ${seconds} sh -c 'while :; do ${round}; done'`;
    undo.push(await this.#sandbox.startJob(command, this.#nextLog(thief.node)));
  }
}

import { correctedBridgeMibProgram } from './bridge-mib.ts';
import { addressedPorts, BRIDGE, type Plan, type PlannedNode } from './plan.ts';
import { inNode, type Sandbox } from './sandbox.ts';

const SETUP_COMMUNITY = 'lab-setup';
const ETHERNET_CSMACD = 6;
const IF_TABLE_CACHE_TIMEOUT = '1.3.6.1.4.1.8072.1.5.3.1.2.1.3.6.1.2.1.2.2';
const SYS_NAME = '1.3.6.1.2.1.1.5.0';
const LLDP_LOC_SYS_NAME = '1.0.8802.1.1.2.1.3.3.0';
const DOT1D_BASE_NUM_PORTS = '1.3.6.1.2.1.17.1.2.0';
const SYS_SERVICES = { switch: 2, router: 6, host: 72 };

export function runsLldp(node: PlannedNode): boolean {
  return node.lldp ?? node.snmp ?? false;
}

/** The snmpd of one node, with lldpd and snmp-bridge-mib as its AgentX subagents. */
export class NodeDaemons {
  readonly #sandbox: Sandbox;
  readonly #plan: Plan;
  readonly #node: PlannedNode;
  readonly #folder: string;
  readonly #stops = new Map<string, () => Promise<void>>();

  constructor(sandbox: Sandbox, plan: Plan, node: PlannedNode) {
    this.#sandbox = sandbox;
    this.#plan = plan;
    this.#node = node;
    this.#folder = `/run/lab/${node.name}`;
  }

  /** Starts them all afresh, and resolves once each answers. */
  async start(): Promise<void> {
    for (const name of this.#stops.keys()) await this.stop(name);
    if (this.#node.snmp) await this.#startSnmpd();
    if (runsLldp(this.#node)) await this.#startLldpd();
    if (this.#node.snmp && this.#node.bridgeMib) await this.#startBridgeMib();
  }

  async stop(name: string): Promise<void> {
    await this.#stops.get(name)?.();
    this.#stops.delete(name);
  }

  async #launch(name: string, argv: string[]): Promise<void> {
    const folder = this.#folder;
    const named = `echo ${this.#node.name} >/proc/sys/kernel/hostname; exec "$@"`;
    const command = inNode(this.#node.name, [
      ...['unshare', '--uts', 'sh', '-c', named, 'sh'],
      ...['env', 'MIBS=', `SNMPCONFPATH=${folder}`, `SNMP_PERSISTENT_DIR=${folder}/state`],
      ...argv,
    ]);
    this.#stops.set(name, await this.#sandbox.startJob(command, `${folder}/${name}.log`));
  }

  #snmpTool(tool: string, ...args: string[]): string {
    return inNode(this.#node.name, [
      ...['env', 'MIBS=', `SNMP_PERSISTENT_DIR=${this.#folder}/client`],
      ...[tool, '-v2c', '-c', SETUP_COMMUNITY, '-t', '0.1', '-r', '0', '127.0.0.1', ...args],
    ]);
  }

  /** Waits for a check to pass. If it never does, the error holds the daemon's log. */
  #awaitDaemon(name: string, check: string): Promise<void> {
    const script = `${check} || { tail -5 ${this.#folder}/${name}.log; exit 1; }`;
    return this.#sandbox.waitUntil(`${name} on ${this.#node.name}`, script);
  }

  #awaitObject(name: string, oid: string): Promise<void> {
    return this.#awaitDaemon(name, `${this.#snmpTool('snmpget', oid)} | grep -E 'STRING|INTEGER'`);
  }

  async #startSnmpd(): Promise<void> {
    const { role, ports, snmpdConfig = [] } = this.#node;
    const file = `${this.#folder}/snmpd.conf`;
    const shaped = ports.filter((port) => port.rateBps);
    this.#sandbox.writeFile(file, [
      'agentaddress udp:161',
      `rocommunity ${this.#plan.community}`,
      `rwcommunity ${SETUP_COMMUNITY} 127.0.0.1`,
      `sysServices ${SYS_SERVICES[role]}`,
      'master agentx',
      `agentXSocket ${this.#folder}/agentx`,
      'agentXTimeout 5',
      'dontLogTCPWrappersConnects yes',
      ...shaped.map((port) => `interface ${port.name} ${ETHERNET_CSMACD} ${port.rateBps}`),
      ...snmpdConfig,
    ]);
    await this.#launch('snmpd', ['snmpd', '-f', '-Lo', '-C', '-I', '-smux', '-c', file]);
    await this.#awaitObject('snmpd', SYS_NAME);
    if (this.#plan.spec.cachedCounters) return;
    await this.#awaitDaemon('snmpd', this.#snmpTool('snmpset', IF_TABLE_CACHE_TIMEOUT, 'i', '0'));
  }

  async #startLldpd(): Promise<void> {
    const { name, ports, mirrorPort, snmp } = this.#node;
    const file = `${this.#folder}/lldpd.conf`;
    const socket = `${this.#folder}/lldpd.socket`;
    const speaking = ports.map((port) => port.name).filter((port) => port !== mirrorPort);
    const address = addressedPorts(this.#node)[0]?.prefix.ip;
    this.#sandbox.writeFile(file, [
      `configure system hostname ${name}`,
      'configure lldp tx-interval 1',
      'configure lldp tx-hold 10',
    ]);
    await this.#sandbox.run(`rm -f ${socket}`);
    await this.#launch('lldpd', [
      ...['lldpd', '-d', '-u', socket, '-O', file, '-I', speaking.join(',')],
      ...(address ? ['-m', address] : []),
      ...(snmp ? ['-x', '-X', `${this.#folder}/agentx`] : []),
    ]);
    if (snmp) await this.#awaitObject('lldpd', LLDP_LOC_SYS_NAME);
  }

  async #startBridgeMib(): Promise<void> {
    const folder = this.#folder;
    this.#sandbox.writeFile(`${folder}/dot1qbridge.conf`, [`agentXSocket ${folder}/agentx`]);
    this.#sandbox.writeFile(`${folder}/bridge.pl`, correctedBridgeMibProgram());
    await this.#launch('bridge-mib', ['perl', `${folder}/bridge.pl`, BRIDGE]);
    const next = this.#snmpTool('snmpgetnext', '-On', DOT1D_BASE_NUM_PORTS);
    await this.#awaitDaemon('bridge-mib', `${next} | grep -F .1.3.6.1.2.1.17.`);
  }

  /** Resolves once lldpd has heard this many neighbours. */
  awaitNeighbors(count: number): Promise<void> {
    const show = `lldpcli -u ${this.#folder}/lldpd.socket -f keyvalue show neighbors`;
    return this.#awaitDaemon('lldpd', `[ "$(${show} | grep -c chassis.name=)" -ge ${count} ]`);
  }
}

import { addressedPorts, BRIDGE, type Plan, type PlannedNode, type Wire } from './plan.ts';
import { computeRoutes } from './routes.ts';
import { inNode, quote, type Sandbox } from './sandbox.ts';

/** One run of `ip` or `tc` for many commands. */
export function batch(program: string, commands: string[]): string {
  if (commands.length === 0) return '';
  return `printf '%s\\n' ${commands.map(quote).join(' ')} | ${program} -batch -`;
}

export function shaper(port: string, rateBps: number): string {
  const burstBytes = Math.max(3_200, Math.round(rateBps / 8 / 100));
  return `qdisc add dev ${port} root tbf rate ${rateBps}bit burst ${burstBytes} latency 50ms`;
}

/** Copies what enters `port` to the switch's mirror port, if it has one. */
export function mirror({ mirrorPort }: PlannedNode, port: string): string[] {
  if (!mirrorPort) return [];
  const copy = `action mirred egress mirror dev ${mirrorPort}`;
  return [
    `qdisc add dev ${port} ingress`,
    `filter add dev ${port} ingress protocol all u32 match u32 0 0 ${copy}`,
  ];
}

/** Settings that the kernel lacks, such as those of IPv6, are passed over. */
function sysctls(settings: Record<string, number>): string {
  const files = Object.entries(settings).map(([key, value]) => [`/proc/sys/net/${key}`, value]);
  return files.map(([file, value]) => `[ ! -e ${file} ] || echo ${value} >${file}`).join('\n');
}

const QUIET_BRIDGES = { 'ipv6/conf/default/disable_ipv6': 1, 'bridge/bridge-nf-call-iptables': 0 };

function createNode(node: PlannedNode): string {
  const settings = sysctls({
    ...QUIET_BRIDGES,
    'ipv4/ip_forward': node.role === 'router' ? 1 : 0,
    'ipv4/conf/all/rp_filter': 0,
    'ipv4/conf/default/rp_filter': 0,
    'ipv4/conf/all/arp_notify': 1,
    // Otherwise a port without an address answers for those of the node's other ports.
    'ipv4/conf/all/arp_ignore': 1,
  });
  return `ip netns add ${node.name}
mkdir /run/lab/${node.name}
${inNode(node.name, ['sh', '-ec', settings])}`;
}

function createWire({ name, a, b }: Wire): string[] {
  // The mask lets link-local frames such as LLDP through, as a cable does.
  const commands = [`link add ${name} up type bridge group_fwd_mask 0xfff8 mcast_snooping 0`];
  for (const [side, port] of Object.entries({ a, b })) {
    const peer = `peer name ${port.name} address ${port.mac} netns ${port.node}`;
    commands.push(
      `link add ${name}${side} up master ${name} type veth ${peer}`,
      `link set ${name}${side} type bridge_slave learning off`,
    );
  }
  return commands;
}

function configureNode(node: PlannedNode): string {
  const ip = ['link set lo up'];
  const tc: string[] = [];
  if (node.role === 'switch') {
    ip.push(`link add ${BRIDGE} address ${node.inner.mac} up type bridge mcast_snooping 0`);
  }
  for (const { name, rateBps } of node.ports) {
    const bridged = node.role === 'switch' && name !== node.mirrorPort;
    ip.push(`link set dev ${name} ${bridged ? `master ${BRIDGE} ` : ''}up`);
    // Without segmentation offload, counters and captures see packets of the size a wire has.
    ip.push(`link set dev ${name} gso_max_segs 1`);
    if (rateBps) tc.push(shaper(name, rateBps));
    if (bridged) tc.push(...mirror(node, name));
  }
  for (const { name, prefix } of addressedPorts(node)) {
    ip.push(`address add ${prefix.ip}/${prefix.bits} broadcast + dev ${name}`);
  }
  return `${batch(`ip -n ${node.name}`, ip)}\n${batch(`tc -n ${node.name}`, tc)}`;
}

/** Routes over `wires`. A destination that they do not reach keeps the route it had. */
export function routesScript(plan: Plan, wires: Wire[]): string {
  const scripts = [...computeRoutes(plan, wires)].map(([node, table]) => {
    const commands = [...table].map(([to, via]) => `route replace ${to} via ${via}`);
    return batch(`ip -force -n ${node}`, commands);
  });
  return scripts.filter((script) => script !== '').join('\n');
}

export async function buildNetwork(sandbox: Sandbox, plan: Plan): Promise<void> {
  const nodes = [...plan.nodes.values()];
  await sandbox.run(
    [
      sysctls(QUIET_BRIDGES),
      ...nodes.map(createNode),
      batch('ip', plan.wires.flatMap(createWire)),
      ...nodes.map(configureNode),
      routesScript(plan, plan.wires),
    ].join('\n'),
  );
  const listings = ['ip -o link', ...nodes.map((node) => `ip -n ${node.name} -o link show up`)];
  await sandbox.waitUntil(
    'every link to come up',
    `! { ${listings.join('; ')}; } | grep NO-CARRIER`,
  );
}

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Lab, link, type NetworkSpec } from '@netverdict/lab';
import {
  freePorts,
  HOST,
  Installation,
  type NatsCluster,
  type RedisGroup,
  Service,
  startLeaf,
  startNatsCluster,
  startRedisGroup,
} from '../deploy/servers.ts';
import { CLI, openLab, run, startWebhookReceiver, type WebhookReceiver } from '../kit/index.ts';
import { CommitLog } from './commit-log.ts';
import { Gate } from './gate.ts';
import { Witness } from './witness.ts';

/** hq has two agents. The branch has a leaf node and a small disk. The depot's clock is wrong. */
const AGENTS = { hq: ['hq-1', 'hq-2'], branch: ['branch-1'], depot: ['depot-1'] };
/** In the lab's own /run. */
export const BRANCH_DISK = '/run/lab/disk';

export type SiteName = keyof typeof AGENTS;

export interface Site {
  name: SiteName;
  lab: Lab;
  wan: Gate;
  agents: Service[];
  /** Hosts that have not failed yet. Each fails once, so that its incidents are that fault's. */
  unusedHosts: string[];
}

export interface WorldOptions {
  hostsPerSite: number;
  fencing: boolean;
}

/** Three sites, three managers, three NATS servers, a leaf node, and Redis with Sentinel. */
export interface World {
  sites: Record<SiteName, Site>;
  managers: Service[];
  nats: NatsCluster;
  redis: RedisGroup;
  webhook: WebhookReceiver;
  commitLog: CommitLog;
  witness: Witness;
  /** Every process, for its log. */
  services: Service[];
}

function preloading(file: string): Record<string, string> {
  return { NODE_OPTIONS: `--import=${fileURLToPath(new URL(file, import.meta.url))}` };
}

const hostAddress = (index: number): string => `10.77.0.${10 + index}`;

/** Every site has this same network, with the same private addresses. */
function siteNetwork(hosts: string[]): NetworkSpec {
  return {
    nodes: [
      { name: 'sw', role: 'switch' },
      ...['probe', ...hosts].map((name) => ({ name, role: 'host' as const })),
    ],
    links: [
      link('sw:probe', 'probe:eth0 10.77.0.2/24'),
      ...hosts.map((host, index) => link(`sw:${host}`, `${host}:eth0 ${hostAddress(index)}/24`)),
    ],
  };
}

function configuration(hosts: string[], webhookUrl: string): object {
  const sites = Object.entries(AGENTS);
  return {
    agents: sites.flatMap(([site, names]) => names.map((name) => ({ name, site }))),
    devices: sites.flatMap(([site]) =>
      hosts.map((host, index) => ({ name: `${site}-${host}`, site, address: hostAddress(index) })),
    ),
    intervals: { ping: '1s' },
    streams: { replicas: 3 },
    notify: [{ name: 'noc', type: 'webhook', url: webhookUrl }],
  };
}

async function startManagers(
  env: Record<string, string>,
  configFile: string,
): Promise<[Service[], string[]]> {
  const addresses = (await freePorts(3)).map((port) => `${HOST}:${port}`);
  const managers = addresses.map((address, index) => {
    const argv = [...CLI, 'manager', '-c', configFile, '--listen', address];
    return new Service(`manager-${index + 1}`, argv, /Dashboard: /, { env }).ready();
  });
  return [await Promise.all(managers), addresses.map((address) => `http://${address}`)];
}

/** `lab.command` gives each command mounts of its own, so this enters the lab and no node. */
async function mountSmallDisk(lab: Lab): Promise<string> {
  const command = lab.command('probe', []);
  const enterLab = command.slice(0, command.indexOf('ip'));
  const mount = `mkdir ${BRANCH_DISK} && mount -t tmpfs -o size=1m disk ${BRANCH_DISK}`;
  const { code, stderr } = await run([...enterLab, 'sh', '-c', mount]);
  if (code !== 0) throw new Error(stderr);
  return BRANCH_DISK;
}

async function startAgents(installation: Installation, site: Site, ports: number[]): Promise<void> {
  const { name: siteName, lab } = site;
  for (const port of ports) await lab.offerToNode('probe', port);
  const data =
    siteName === 'branch' ? await mountSmallDisk(lab) : join(installation.folder, 'data');
  for (const name of AGENTS[siteName]) {
    const env = {
      ...installation.environment(`agents/${name}`, ports),
      ...(siteName === 'depot' ? preloading('skewed-clock.mjs') : {}),
    };
    const argv = lab.command('probe', [...CLI, 'agent', '--name', name, '--data', data]);
    site.agents.push(new Service(name, argv, /watching devices/, { env }));
  }
}

export async function startWorld({ hostsPerSite, fencing }: WorldOptions): Promise<World> {
  const hosts = Array.from({ length: hostsPerSite }, (_, index) => `h${index + 1}`);
  const webhook = await startWebhookReceiver();
  const installation = new Installation(configuration(hosts, webhook.url));
  async function openSite(name: SiteName): Promise<Site> {
    const lab = await openLab(siteNetwork(hosts));
    return { name, lab, wan: new Gate(), agents: [], unusedHosts: [...hosts] };
  }
  const [nats, redis, hq, branch, depot] = await Promise.all([
    startNatsCluster(installation),
    startRedisGroup(installation),
    openSite('hq'),
    openSite('branch'),
    openSite('depot'),
  ]);
  const commitLog = new CommitLog([...redis.servers.keys()], installation.tls);
  const env = {
    ...installation.managerEnvironment(nats.ports, redis.url),
    ...(fencing ? {} : preloading('without-fencing.mjs')),
  };
  const [managers, urls] = await startManagers(env, installation.configFile);
  const witness = await Witness.start(installation, nats.ports, redis.url, urls);
  const leaf = await startLeaf(installation, 'branch', await branch.wan.open(nats.leafPorts));
  await Promise.all([
    startAgents(installation, hq, await hq.wan.open(nats.ports)),
    startAgents(installation, branch, [leaf.port]),
    startAgents(installation, depot, await depot.wan.open(nats.ports)),
  ]);
  const agents = [hq, branch, depot].flatMap((site) => site.agents);
  await Promise.all(agents.map((agent) => agent.ready()));
  const servers = [...nats.nodes, leaf.service, ...redis.servers.values(), ...redis.sentinels];
  const services = [...managers, ...agents, ...servers];
  return {
    sites: { hq, branch, depot },
    managers,
    nats,
    redis,
    webhook,
    commitLog,
    witness,
    services,
  };
}

import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TlsMaterial } from '@netverdict/proto';
import {
  CLI,
  cleanUpLater,
  freePort,
  natsServerProgram,
  type ProcessOptions,
  spawnProcess,
  type TestProcess,
  tempDir,
} from '../kit/index.ts';

export const DEPLOY = fileURLToPath(new URL('../../deploy', import.meta.url));
export const HOST = '127.0.0.1';
export const REDIS_PASSWORD = 'redis-secret-of-the-test';
const ROUTE_PASSWORD = '1route-secret-of-the-test';

/** A process that can be killed and started again. It ends with the test. */
export class Service {
  readonly name: string;
  process: TestProcess;
  readonly #spawn: () => TestProcess;
  readonly #ready: RegExp;
  #earlierLog = '';

  constructor(name: string, argv: string[], ready: RegExp, options?: ProcessOptions) {
    this.name = name;
    this.#ready = ready;
    this.#spawn = (): TestProcess => spawnProcess(argv, options);
    this.process = this.#spawn();
    cleanUpLater(() => this.kill());
  }

  get log(): string {
    return this.#earlierLog + this.process.stdout + this.process.stderr;
  }

  async ready(): Promise<this> {
    await this.process.waitFor(this.#ready);
    return this;
  }

  async kill(): Promise<void> {
    await this.process.stop('SIGKILL');
  }

  signal(signal: NodeJS.Signals): void {
    process.kill(this.process.pid, signal);
  }

  async startAgain(): Promise<void> {
    this.#earlierLog = this.log;
    this.process = this.#spawn();
    await this.ready();
  }
}

export async function freePorts(count: number): Promise<number[]> {
  const ports: number[] = [];
  while (ports.length < count) ports.push(await freePort());
  return ports;
}

/** What an operator prepares: the configuration, certificates and credentials. */
export class Installation {
  readonly folder = tempDir();
  readonly configFile = join(this.folder, 'netverdict.yaml');
  readonly tlsFolder = join(this.folder, 'tls');

  constructor(config: object) {
    const authority = join(this.folder, 'authority');
    execFileSync(join(DEPLOY, 'certificate.sh'), [authority, this.tlsFolder, HOST]);
    this.configure(config);
  }

  configure(config: object): void {
    writeFileSync(this.configFile, JSON.stringify(config));
    const [node = '', ...cli] = CLI;
    execFileSync(node, [...cli, 'credentials'], { cwd: this.folder });
  }

  credential(name: string): string {
    return join(this.folder, 'credentials', name);
  }

  login(name: string): { user: string; pass: string } {
    const text = readFileSync(this.credential(`${name}.login`), 'utf8');
    const [user = '', pass = ''] = text.trim().split(':');
    return { user, pass };
  }

  /** With the login in it, for `connectBus`. */
  natsUrl(name: string, ports: number[]): string {
    const { user, pass } = this.login(name);
    return natsUrl(ports).replace('://', `://${user}:${pass}@`);
  }

  get tls(): Required<TlsMaterial> {
    const read = (name: string): string => readFileSync(join(this.tlsFolder, name), 'utf8');
    return { ca: read('ca.pem'), cert: read('cert.pem'), key: read('key.pem') };
  }

  /** The environment of a command that signs in to NATS with this login. */
  environment(login: string, natsPorts: number[]): Record<string, string> {
    return {
      NETVERDICT_NATS: natsUrl(natsPorts),
      NETVERDICT_NATS_LOGIN: this.credential(`${login}.login`),
      NETVERDICT_TLS_CA: join(this.tlsFolder, 'ca.pem'),
    };
  }

  managerEnvironment(natsPorts: number[], redisUrl: string): Record<string, string> {
    return {
      ...this.environment('manager', natsPorts),
      NETVERDICT_REDIS: redisUrl,
      NETVERDICT_TLS_CERT: join(this.tlsFolder, 'cert.pem'),
      NETVERDICT_TLS_KEY: join(this.tlsFolder, 'key.pem'),
    };
  }
}

export function natsUrl(ports: number[]): string {
  return ports.map((port) => `tls://${HOST}:${port}`).join(',');
}

function startNatsServer(
  installation: Installation,
  name: string,
  files: { config: string; included: string; as: string },
  settings: Record<string, unknown>,
): Service {
  const cwd = join(installation.folder, name);
  cpSync(installation.tlsFolder, join(cwd, 'tls'), { recursive: true });
  copyFileSync(join(DEPLOY, 'nats', files.config), join(cwd, files.config));
  copyFileSync(installation.credential(files.included), join(cwd, files.as));
  const entries = Object.entries({ NATS_NAME: name, ...settings });
  const env = Object.fromEntries(entries.map(([key, value]) => [key, JSON.stringify(value)]));
  const argv = [natsServerProgram(), '--config', files.config];
  return new Service(name, argv, /Server is ready/, { cwd, env });
}

export interface NatsCluster {
  nodes: Service[];
  ports: number[];
  leafPorts: number[];
}

/** Three servers from deploy/nats/centre.conf. Resolves once JetStream has a leader. */
export async function startNatsCluster(installation: Installation): Promise<NatsCluster> {
  const [ports, routePorts, leafPorts] = [
    await freePorts(3),
    await freePorts(3),
    await freePorts(3),
  ];
  const files = { config: 'centre.conf', included: 'accounts.conf', as: 'accounts.conf' };
  const nodes = ports.map((port, index) =>
    startNatsServer(installation, `nats-${index + 1}`, files, {
      NATS_LISTEN: `${HOST}:${port}`,
      NATS_CLUSTER_LISTEN: `${HOST}:${routePorts[index]}`,
      NATS_LEAF_LISTEN: `${HOST}:${leafPorts[index]}`,
      NATS_STORE: 'store',
      NATS_ROUTE_PASSWORD: ROUTE_PASSWORD,
      NATS_ROUTES: routePorts.map((route) => `nats://route:${ROUTE_PASSWORD}@${HOST}:${route}`),
    }),
  );
  await Promise.all(nodes.map((node) => node.process.waitFor(/metadata leader/)));
  return { nodes, ports, leafPorts };
}

/** A site's leaf node, from deploy/nats/leaf.conf. */
export async function startLeaf(
  installation: Installation,
  site: string,
  centrePorts: number[],
): Promise<{ service: Service; port: number }> {
  const [port = 0] = await freePorts(1);
  const files = { config: 'leaf.conf', included: `leaves/${site}.conf`, as: 'site.conf' };
  const service = startNatsServer(installation, `leaf-${site}`, files, {
    NATS_LISTEN: `${HOST}:${port}`,
    NATS_CENTRE: natsUrl(centrePorts).split(','),
  });
  await service.process.waitFor(/Leafnode connection created/);
  return { service: await service.ready(), port };
}

/** One server or Sentinel, by deploy/redis/start.sh. */
export function startRedisNode(
  installation: Installation,
  role: 'server' | 'sentinel',
  port: number,
  primaryPort: number,
): Promise<Service> {
  const name = `redis-${role}-${port}`;
  const data = join(installation.folder, name);
  mkdirSync(data);
  const env = {
    REDIS_HOST: HOST,
    REDIS_BIND: HOST,
    REDIS_PORT: String(port),
    REDIS_PRIMARY: `${HOST} ${primaryPort}`,
    REDIS_PASSWORD,
    REDIS_TLS: installation.tlsFolder,
    REDIS_DATA: data,
  };
  const ready = role === 'server' ? /Ready to accept/ : /\+monitor/;
  return new Service(name, [join(DEPLOY, 'redis/start.sh'), role], ready, { env }).ready();
}

export interface RedisGroup {
  /** By port. */
  servers: Map<number, Service>;
  sentinels: Service[];
  url: string;
}

/** Three servers and three Sentinels. Resolves once they could carry out a failover. */
export async function startRedisGroup(installation: Installation): Promise<RedisGroup> {
  const [ports, sentinelPorts] = [await freePorts(3), await freePorts(3)];
  const [primary = 0] = ports;
  const servers = new Map<number, Service>();
  for (const port of ports) {
    const server = await startRedisNode(installation, 'server', port, primary);
    if (port !== primary) await server.process.waitFor(/sync: Finished with success/);
    servers.set(port, server);
  }
  const sentinels = await Promise.all(
    sentinelPorts.map((port) => startRedisNode(installation, 'sentinel', port, primary)),
  );
  for (const { process } of sentinels) {
    await process.waitFor(/\+slave.*\+slave/s);
    await process.waitFor(/\+sentinel.*\+sentinel/s);
  }
  const addresses = sentinelPorts.map((port) => `${HOST}:${port}`).join(',');
  return {
    servers,
    sentinels,
    url: `rediss+sentinel://:${REDIS_PASSWORD}@${addresses}/netverdict`,
  };
}

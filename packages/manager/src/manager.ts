import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { type Bus, InputError, type ListenAddress } from '@netverdict/proto';
import type { FastifyInstance } from 'fastify';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { watchIntake } from './agents/intake-watch.ts';
import { isLoopback } from './api/access/origin.ts';
import type { ManagerContext, Routes, StateReader } from './api/route-context.ts';
import { ROUTES } from './api/routes.ts';
import { buildServer } from './api/server.ts';
import { ClusterMember } from './cluster/cluster-member.ts';
import type { ClusterView } from './cluster/leases.ts';
import { SHARDS } from './cluster/partition-names.ts';
import { partitionsOf } from './cluster/partitions.ts';
import { ensureStreams } from './cluster/streams.ts';
import { submitSymptom } from './cluster/submit.ts';
import { type InventoryEditor, setupRoutes } from './devices/setup-routes.ts';
import { startKqmlRoles } from './diagnosis/index.ts';
import { Catalog } from './pipeline/catalog.ts';
import type { ManagerSettings } from './pipeline/settings.ts';
import type { Symptom } from './pipeline/symptom.ts';
import { runJobCollector } from './reports/job-collector.ts';
import { RedisStateReader } from './store/state-reader.ts';

export interface ManagerOptions {
  settings: ManagerSettings;
  /** The caller closes both connections after `stop`. */
  bus: Bus;
  redis: Redis;
  listen: ListenAddress;
  log: Logger;
  dashboardDir?: string;
  extraRoutes?: Routes[];
  /** Without it, devices are added only in the configuration. */
  editor?: InventoryEditor;
}

export interface RunningManager {
  readonly url: string;
  /** Rebuilds the stages from their stored state with new settings. */
  reconfigure(settings: ManagerSettings): Promise<void>;
  stop(): Promise<void>;
}

export async function startManager(options: ManagerOptions): Promise<RunningManager> {
  const manager = new Manager(options);
  try {
    await manager.start();
  } catch (error) {
    await manager.stop();
    throw error;
  }
  return manager;
}

/** Wires the parts together; all decisions are theirs. */
class Manager implements RunningManager, ManagerContext {
  url = '';
  settings: ManagerSettings;
  catalog: Catalog;
  readonly stored: StateReader;
  readonly bus: Bus;
  readonly redis: Redis;
  readonly log: Logger;

  readonly #options: ManagerOptions;
  readonly #member: ClusterMember;
  readonly #stopping = new AbortController();
  #kqmlRoles: { stop(): void } | undefined;
  #server: FastifyInstance | undefined;

  constructor(options: ManagerOptions) {
    const { settings, bus, redis, log } = options;
    this.#options = options;
    this.settings = settings;
    this.catalog = new Catalog(settings.inventory);
    this.stored = new RedisStateReader(redis);
    this.bus = bus;
    this.redis = redis;
    this.log = log;
    this.#member = new ClusterMember({
      id: `${hostname()}-${process.pid}-${randomBytes(2).toString('hex')}`,
      partitions: partitionsOf(this, () => this.#member.areCaughtUp(SHARDS)),
      inventoryDigest: (): string => this.catalog.digest,
      prepare: (): Promise<void> => ensureStreams(bus, this.settings.streams),
      redis,
      bus,
      log,
    });
  }

  get cluster(): ClusterView {
    return this.#member.view;
  }

  submit = (symptom: Symptom): Promise<void> => submitSymptom(this.bus, this.redis, symptom);

  problems = (): string[] => {
    const problems: string[] = [];
    if (!this.bus.connected) problems.push('NATS cannot be reached');
    if (!this.#member.inGoodStanding) problems.push('Redis does not take writes');
    return problems;
  };

  async start(): Promise<void> {
    const { listen, dashboardDir, editor, extraRoutes = [] } = this.#options;
    if (!isLoopback(listen.host) && this.settings.api.users.length === 0) {
      throw new InputError(
        `--listen: ${listen.host} is not loopback, so api.users must be configured`,
      );
    }
    await ensureStreams(this.bus, this.settings.streams);
    const routes = [...ROUTES, setupRoutes(editor), ...extraRoutes];
    this.#server = await buildServer(this, routes, dashboardDir);
    this.url = await this.#server.listen(listen).catch((error: NodeJS.ErrnoException) => {
      const reason = error.code === 'EADDRINUSE' ? 'the port is in use' : error.message;
      throw new InputError(`--listen: cannot use ${listen.host}:${listen.port}: ${reason}`);
    });
    this.#kqmlRoles = startKqmlRoles(this);
    await this.#member.start();
    void watchIntake(this.bus, this.#stopping.signal);
    void runJobCollector(this, this.#stopping.signal);
  }

  async reconfigure(settings: ManagerSettings): Promise<void> {
    this.settings = settings;
    this.catalog = new Catalog(settings.inventory);
    await this.#member.restartRuns();
    await ensureStreams(this.bus, settings.streams).catch((error) => this.log.warn(error.message));
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#server?.close();
    this.#kqmlRoles?.stop();
    await this.#member.stop();
  }
}

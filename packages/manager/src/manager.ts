import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import {
  ANY,
  type Bus,
  InputError,
  type ListenAddress,
  type Subscription,
  streams,
  subjects,
} from '@netverdict/proto';
import type { FastifyInstance } from 'fastify';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { alarmRoutes } from './alarms/index.ts';
import { eventRoutes } from './api/event-routes.ts';
import { isLoopback } from './api/guard.ts';
import type { ManagerContext, Routes, StateReader } from './api/route-context.ts';
import { buildServer } from './api/server.ts';
import { serveAssignments } from './cluster/assignments.ts';
import { ClusterMember } from './cluster/cluster-member.ts';
import { buildDecideStage } from './cluster/decide-stage.ts';
import { DECIDE, NOTIFY, SHARDS } from './cluster/partition-names.ts';
import { buildShardStage } from './cluster/shard-stage.ts';
import type { PartitionSpec, Stage, StageHost } from './cluster/stage.ts';
import { ensureStreams } from './cluster/streams.ts';
import { submitSymptom } from './cluster/submit.ts';
import { buildNotifyStage, notifyRoutes } from './notify/index.ts';
import { Catalog } from './pipeline/catalog.ts';
import type { ManagerSettings } from './pipeline/settings.ts';
import type { Symptom } from './pipeline/symptom.ts';
import { RedisStateReader } from './store/state-reader.ts';

const ROUTES: Routes[] = [alarmRoutes, eventRoutes, notifyRoutes];

export interface ManagerOptions {
  settings: ManagerSettings;
  /** The caller closes both connections after `stop`. */
  bus: Bus;
  redis: Redis;
  listen: ListenAddress;
  log: Logger;
  dashboardDir?: string;
  extraRoutes?: Routes[];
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
  readonly log: Logger;

  readonly #options: ManagerOptions;
  readonly #member: ClusterMember;
  #services: Subscription[] = [];
  #server: FastifyInstance | undefined;

  constructor(options: ManagerOptions) {
    const { settings, bus, redis, log } = options;
    this.#options = options;
    this.settings = settings;
    this.catalog = new Catalog(settings.inventory);
    this.stored = new RedisStateReader(redis);
    this.bus = bus;
    this.log = log;
    const id = `${hostname()}-${process.pid}-${randomBytes(2).toString('hex')}`;
    this.#member = new ClusterMember({ id, partitions: this.#partitions(), redis, bus, log });
  }

  submit = (symptom: Symptom): Promise<void> =>
    submitSymptom(this.bus, this.#options.redis, symptom);

  async start(): Promise<void> {
    const { listen, dashboardDir, extraRoutes = [] } = this.#options;
    if (!isLoopback(listen.host)) {
      throw new InputError(`--listen: without authentication, only loopback addresses are served`);
    }
    await ensureStreams(this.bus);
    this.#server = await buildServer({
      context: this,
      routes: [...ROUTES, ...extraRoutes],
      dashboardDir,
      problems: (): string[] => this.#problems(),
    });
    this.url = await this.#server.listen(listen).catch((error: NodeJS.ErrnoException) => {
      const reason = error.code === 'EADDRINUSE' ? 'the port is in use' : error.message;
      throw new InputError(
        `cannot listen on ${listen.host}:${listen.port}: ${reason}; see --listen`,
      );
    });
    this.#startServices();
    await this.#member.start();
  }

  async reconfigure(settings: ManagerSettings): Promise<void> {
    this.#stopServices();
    this.settings = settings;
    this.catalog = new Catalog(settings.inventory);
    await this.#member.restartRuns();
    this.#startServices();
  }

  async stop(): Promise<void> {
    this.#stopServices();
    await this.#server?.close();
    await this.#member.stop();
  }

  #startServices(): void {
    this.#services = [serveAssignments(this.bus, this.settings)];
  }

  #stopServices(): void {
    for (const service of this.#services.splice(0)) service.stop();
  }

  #partitions(): PartitionSpec[] {
    const shardsAreCaughtUp = (): boolean => this.#member.areCaughtUp(SHARDS);
    return [
      {
        name: DECIDE,
        stream: streams.symptoms,
        subject: subjects.symptoms,
        build: (host): Stage => buildDecideStage(host, this, shardsAreCaughtUp),
      },
      {
        name: NOTIFY,
        stream: streams.incidents,
        subject: subjects.incidents(ANY, ANY),
        build: (host): Stage => buildNotifyStage(host, this),
      },
      ...SHARDS.map((name, shard) => ({
        name,
        stream: streams.observations,
        subject: subjects.observations(shard, ANY),
        build: (host: StageHost): Stage => buildShardStage(name, host, this),
      })),
    ];
  }

  #problems(): string[] {
    const problems: string[] = [];
    if (!this.bus.connected) problems.push('NATS cannot be reached');
    if (!this.#member.inGoodStanding) problems.push('Redis does not take writes');
    return problems;
  }
}

import { type MetricTable, packColumn, type SnmpPoll, shardOf } from '@netverdict/proto';
import type { ManagerContext } from '../../packages/manager/src/api/route-context.ts';
import { ROUTES } from '../../packages/manager/src/api/routes.ts';
import { buildServer } from '../../packages/manager/src/api/server.ts';
import { shardName } from '../../packages/manager/src/cluster/partition-names.ts';
import { setupRoutes } from '../../packages/manager/src/devices/setup-routes.ts';
import { Catalog } from '../../packages/manager/src/pipeline/catalog.ts';
import { createEvaluator } from '../../packages/manager/src/pipeline/evaluate.ts';
import type { AgentObservation } from '../../packages/manager/src/pipeline/parts.ts';
import { defaultSettings } from '../../packages/manager/src/pipeline/settings.ts';
import { keys } from '../../packages/manager/src/store/keys.ts';
import { PartitionStore } from '../../packages/manager/src/store/partition-store.ts';
import { connectRedis } from '../../packages/manager/src/store/redis.ts';
import { State } from '../../packages/manager/src/store/state.ts';
import { RedisStateReader } from '../../packages/manager/src/store/state-reader.ts';
import { cleanUpLater, startRedis } from '../kit/index.ts';

export const DEVICE = '=SUM(1,"2")';
export const iso = (timeMs: number): string => new Date(timeMs).toISOString();

const GAUGES = /^(speedBps|duplex|operStatus|ipForwarding)$/;

export function table(name: string, row: Record<string, number>): MetricTable {
  const columns = Object.entries(row).map(([column, value]) =>
    packColumn(column, GAUGES.test(column) ? 0 : 64, [BigInt(value)]),
  );
  return { name, rows: [name === 'interface' ? 'eth0' : ''], columns, partial: false };
}

export function poll(timeMs: number, fields: Partial<SnmpPoll>): AgentObservation {
  const uptimeTicks = Math.round(timeMs / 10) % 2 ** 32;
  const snmp = { device: DEVICE, status: 'ok' as const, uptimeTicks, tables: [], quirks: [] };
  return { type: 'snmp', agent: 'probe', timeMs, snmp: { ...snmp, ...fields } };
}

interface Owner {
  /** Evaluates and commits. */
  feed(observations: AgentObservation[], checkpoint?: boolean): Promise<void>;
  reevaluate(observation: AgentObservation): void;
}

type Query = Record<string, string>;

interface Rig extends Owner {
  redis: ManagerContext['redis'];
  context: ManagerContext;
  server: Server;
  /** Takes the shard over, from what Redis holds. */
  takeOver(): Promise<Owner>;
  send(method: 'POST' | 'PATCH' | 'DELETE', path: string, body?: object): Promise<Reply>;
  fetch(path: string, query?: Query): Promise<Reply>;
  // biome-ignore lint/suspicious/noExplicitAny: tests look into replies of many shapes
  get(path: string, query?: Query): Promise<any>;
}

type Server = Awaited<ReturnType<typeof buildServer>>;
type Reply = Awaited<ReturnType<ReturnType<Server['inject']>['end']>>;

/** The evaluating stage of one device on a real Redis, with the HTTP API over it. */
export async function startRig(snmpSeconds: number, timeZone = 'UTC'): Promise<Rig> {
  const log = { info(): void {}, warn(): void {}, error: console.error } as never;
  const redis = await connectRedis((await startRedis()).url, log);
  cleanUpLater(() => redis.disconnect());
  const capture = [{ interface: 'eth0', segment: DEVICE }];
  const settings = defaultSettings({
    sites: { hq: { timeZone, holidays: [] } },
    agents: [{ name: 'probe', site: 'hq', capture, flowExport: [] }],
    devices: [{ name: DEVICE, site: 'hq', addresses: ['192.0.2.1'], labels: {}, snmp: 'c' }],
    intervals: { pingMs: 5_000, flowsMs: 5_000, snmpMs: 1_000 * snmpSeconds },
  });
  const catalog = new Catalog(settings.inventory);
  const stored = new RedisStateReader(redis);
  const parts = { redis, catalog, settings, stored, log, problems: (): string[] => [] };
  const context = { ...parts, cluster: { leases: {}, managers: [] } } as unknown as ManagerContext;
  const server = await buildServer(context, [...ROUTES, setupRoutes(undefined)], undefined);
  const partition = shardName(shardOf(DEVICE));
  let token = 0;

  async function takeOver(): Promise<Owner> {
    await redis.hset(keys.leases, partition, JSON.stringify({ token: String(++token) }));
    const store = new PartitionStore(redis, partition, String(token));
    const { progress, state: saved } = await store.load();
    const state = new State(saved);
    const evaluator = createEvaluator({ catalog, state }, settings);
    function feed(observations: AgentObservation[], checkpoint = false): Promise<void> {
      for (const observation of observations) evaluator.evaluate(observation, () => {});
      const changes = [
        ...state.takeChanges('hot'),
        ...(checkpoint ? state.takeChanges('cold') : []),
      ];
      return store.commit({ progress, changes, outgoing: [] });
    }
    return { feed, reevaluate: evaluator.reevaluate };
  }

  const send: Rig['send'] = (method, path, body) =>
    server.inject({ method, url: `/api/v1${path}`, body });
  const fetch: Rig['fetch'] = (path, query = {}) => server.inject({ url: `/api/v1${path}`, query });
  const get: Rig['get'] = async (path, query) => (await fetch(path, query)).json();
  return { redis, context, server, takeOver, send, fetch, get, ...(await takeOver()) };
}

import { DEFAULT_INTERVALS } from '@netverdict/proto';
import { pino } from 'pino';
import { describe, expect, test } from 'vitest';
import type { ManagerContext, Routes } from '../../packages/manager/src/api/route-context.ts';
import { buildServer } from '../../packages/manager/src/api/server.ts';
import { defaultSettings } from '../../packages/manager/src/pipeline/settings.ts';
import { connectRedis } from '../../packages/manager/src/store/redis.ts';
import { cleanUpLater, eventually, needsPrograms, startRedis } from '../kit/index.ts';

const routes: Routes = (api, { redis }) => {
  api.get('/waits', () => redis.blpop('nothing', 0));
  api.get('/writes', () => redis.set('key', 'value'));
  api.get('/bug', () => redis.incrby('key', 'no number'));
};

/** Its manager has not yet noticed anything, as is the case until the lease is due. */
async function startApi() {
  const server = await startRedis();
  const lines: { level: number; msg: string; err?: { stack: string } }[] = [];
  const log = pino(
    { base: null, timestamp: false },
    { write: (line) => lines.push(JSON.parse(line)) },
  );
  const redis = await connectRedis(server.url, pino({ level: 'silent' }));
  const admin = await connectRedis(server.url, pino({ level: 'silent' }));
  for (const client of [redis, admin]) cleanUpLater(() => client.disconnect());
  const settings = defaultSettings({ agents: [], devices: [], intervals: DEFAULT_INTERVALS });
  const context = { redis, log, settings, problems: (): string[] => [] };
  const api = await buildServer(context as ManagerContext, [routes], undefined);
  const get = async (path: string) => (await api.inject(`/api/v1${path}`)).json();
  return { server, admin, lines, get };
}

describe.runIf(needsPrograms('redis-server'))('a request that fails', () => {
  test('because Redis dies under it is a 503, and one line for all such', async () => {
    const { server, admin, lines, get } = await startApi();
    const inFlight = get('/waits');
    await eventually(async () => (await admin.info('clients')).includes('blocked_clients:1'));
    await server.stop('SIGKILL');
    const error = { status: 503, message: 'Redis cannot be reached' };
    expect(await inFlight).toEqual({ error });
    expect(await get('/writes')).toEqual({ error });
    expect(lines).toEqual([{ level: 40, msg: '/api/v1/waits failed: Redis cannot be reached' }]);
  });

  test('because Redis refuses writes is a 503 too', async () => {
    const { admin, get } = await startApi();
    await admin.config('SET', 'min-replicas-to-write', '1');
    expect((await get('/writes')).error).toMatchObject({ status: 503 });
  });

  test('through a fault of the program is a 500 with its stack trace', async () => {
    const { lines, get } = await startApi();
    expect((await get('/bug')).error).toMatchObject({ status: 500 });
    expect(lines).toMatchObject([
      { level: 50, err: { stack: expect.stringContaining('integer') } },
    ]);
  });
});

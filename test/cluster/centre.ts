import { writeFileSync } from 'node:fs';
import { type Bus, connectBus } from '@netverdict/proto';
import {
  cleanUpLater,
  type PrivateServer,
  startCli,
  startNats,
  startRedis,
  type TestProcess,
  tempDir,
  tempFile,
} from '../kit/index.ts';

export interface TestManager {
  process: TestProcess;
  url: string;
  // biome-ignore lint/suspicious/noExplicitAny: tests look into replies of many shapes
  get(path: string): Promise<any>;
}

export interface Centre {
  nats: PrivateServer;
  redis: PrivateServer;
  bus: Bus;
  startManager(listen?: string): Promise<TestManager>;
  startAgent(name: string, dataDir?: string): TestProcess;
  rewriteConfig(config: object): void;
}

/** Real servers, and the `manager` and `agent` commands run against them. */
export async function startCentre(config: object): Promise<Centre> {
  const [nats, redis] = await Promise.all([startNats(), startRedis()]);
  const file = tempFile('netverdict.yaml', JSON.stringify(config));
  const env = { NETVERDICT_NATS: nats.url, NETVERDICT_REDIS: redis.url };
  const log = { info(): void {}, warn(): void {} };
  const bus = await connectBus({ url: nats.url, name: 'test', log });
  cleanUpLater(() => bus.close());
  return {
    nats,
    redis,
    bus,
    async startManager(listen = '127.0.0.1:0'): Promise<TestManager> {
      const process = startCli(['manager', '-c', file, '--listen', listen], { env });
      const [, url = ''] = await process.waitFor(/Dashboard: (\S+)/);
      const get = async (path: string): Promise<unknown> =>
        (await fetch(`${url}/api/v1${path}`)).json();
      return { process, url, get };
    },
    startAgent: (name, dataDir = tempDir()): TestProcess =>
      startCli(['agent', '-c', file, '--name', name, '--data', dataDir], { env }),
    rewriteConfig: (next): void => writeFileSync(file, JSON.stringify(next)),
  };
}

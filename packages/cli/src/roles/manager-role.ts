import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  connectRedis,
  type InventoryEditor,
  type ManagerSettings,
  type Routes,
  type RunningManager,
  startManager,
} from '@netverdict/manager';
import { connectBus, type ListenAddress, type TlsMaterial } from '@netverdict/proto';
import type { Logger } from 'pino';

export interface ManagerRoleOptions {
  settings: ManagerSettings;
  natsUrl: string;
  redisUrl: string;
  tls?: TlsMaterial;
  listen: ListenAddress;
  extraRoutes?: Routes[];
  editor?: InventoryEditor;
  log: Logger;
}

/** A manager with connections of its own, which its `stop` closes. */
export async function startManagerRole(options: ManagerRoleOptions): Promise<RunningManager> {
  const { settings, listen, extraRoutes, editor, tls, log } = options;
  const dashboardDir = dirname(
    fileURLToPath(import.meta.resolve('@netverdict/dashboard/index.html')),
  );
  const cleanUps: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  };
  try {
    const bus = await connectBus({ url: options.natsUrl, name: 'manager', tls, log });
    cleanUps.push(() => bus.close());
    const redis = await connectRedis(options.redisUrl, log, tls);
    cleanUps.push(() => redis.disconnect());
    const manager = await startManager({
      settings,
      bus,
      redis,
      listen,
      log,
      dashboardDir,
      extraRoutes,
      editor,
    });
    cleanUps.push(() => manager.stop());
    return {
      url: manager.url,
      reconfigure: (next): Promise<void> => manager.reconfigure(next),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

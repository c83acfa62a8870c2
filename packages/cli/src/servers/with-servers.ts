import { closeSync } from 'node:fs';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { lockDataFolder } from './data-folder.ts';
import { NATS_SERVER } from './nats-server.ts';
import { type PrivateServer, startPrivateServer } from './private-server.ts';
import { REDIS_SERVER } from './redis-server.ts';

const MAX_RESTARTS_A_MINUTE = 5;
const STOP_DEADLINE_MS = 15_000;

export interface Servers {
  nats: PrivateServer;
  redis: PrivateServer;
  /** Aborts when the caller's does, and when a server cannot be kept running. */
  signal: AbortSignal;
}

/** Restarts the server whenever it dies, until `signal` aborts. Rejects when that does not help. */
async function keepRunning(server: PrivateServer, log: Logger, signal: AbortSignal): Promise<void> {
  const aborted = new Promise<void>((resolve) => signal.addEventListener('abort', () => resolve()));
  let restartsMs: number[] = [];
  while (!signal.aborted) {
    const how = await Promise.race([server.process.ended, aborted]);
    if (signal.aborted) return;
    const nowMs = performance.now();
    restartsMs = [...restartsMs.filter((atMs) => nowMs - atMs < 60_000), nowMs];
    if (restartsMs.length > MAX_RESTARTS_A_MINUTE) {
      throw new Error(`${server.name} keeps dying. ${how}`);
    }
    log.error(`${how}\nStarting it again.`);
    await server.startAgain();
    log.info(`${server.name} is running again`);
  }
}

/** A client that waits for a dead server must not keep the process from ending. */
function exitIfStuckAfter(signal: AbortSignal, log: Logger): void {
  const giveUp = (): void => {
    log.error(`not everything stopped within ${STOP_DEADLINE_MS / 1000} s; ending anyway`);
    process.exit(1);
  };
  signal.addEventListener('abort', () => setTimeout(giveUp, STOP_DEADLINE_MS).unref());
}

/**
 * Runs `work` with a private NATS and Redis, whose data is in `dataDir`, and then stops them.
 * If `signal` aborts before they are up, `work` is not run.
 */
export async function withServers(
  options: { dataDir: string; log: Logger; signal: AbortSignal },
  work: (servers: Servers) => Promise<void>,
): Promise<void> {
  const { dataDir, log } = options;
  // The servers hold the lock too, so that no second set starts while one of them lives.
  const lockFd = await lockDataFolder(dataDir, options.signal);
  if (lockFd === undefined) return;
  const stopping = new AbortController();
  const signal = AbortSignal.any([options.signal, stopping.signal]);
  exitIfStuckAfter(signal, log);

  const started: PrivateServer[] = [];
  const keepers: Promise<void>[] = [];
  let hasLostServer = false;
  function keep(server: PrivateServer): PrivateServer {
    started.push(server);
    const keeper = keepRunning(server, log, signal).catch((error: Error) => {
      log.error(error.message);
      hasLostServer = true;
      stopping.abort();
    });
    keepers.push(keeper);
    return server;
  }

  try {
    const redis = keep(await startPrivateServer(REDIS_SERVER, join(dataDir, 'redis'), lockFd));
    const nats = keep(await startPrivateServer(NATS_SERVER, join(dataDir, 'nats'), lockFd));
    if (!signal.aborted) await work({ nats, redis, signal });
  } finally {
    stopping.abort();
    await Promise.all(keepers);
    await Promise.all(started.map((server) => server.stop()));
    closeSync(lockFd);
  }
  if (hasLostServer) throw new Error('stopped, since a server could not be kept running');
}

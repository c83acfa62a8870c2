import { NATS_SERVER } from '../../packages/cli/src/servers/nats-server.ts';
import {
  type PrivateServer,
  type ServerKind,
  startPrivateServer,
} from '../../packages/cli/src/servers/private-server.ts';
import { REDIS_SERVER } from '../../packages/cli/src/servers/redis-server.ts';
import { cleanUpLater } from './cleanup.ts';
import { tempDir } from './files.ts';

async function start(kind: ServerKind): Promise<PrivateServer> {
  const server = await startPrivateServer(kind, tempDir());
  cleanUpLater(() => server.stop('SIGKILL'));
  return server;
}

/** A real nats-server with JetStream. Its `url` holds a user and a password. */
export function startNats(): Promise<PrivateServer> {
  return start(NATS_SERVER);
}

/** A real, persistent redis-server. Its `url` holds a password. */
export function startRedis(): Promise<PrivateServer> {
  return start(REDIS_SERVER);
}

import { dirname } from 'node:path';
import { requireProgram } from './find-program.ts';
import { LOOPBACK } from './free-port.ts';
import type { ServerKind } from './private-server.ts';

export const REDIS_SERVER: ServerKind = {
  name: 'redis-server',
  command: (configFile) => ({
    program: requireProgram('redis-server', 'redis-server'),
    args: [configFile, '--dir', dirname(configFile)],
    ready: /Ready to accept connections/i,
  }),
  // With `everysec`, Redis may answer before it has written; only `always` survives kill -9.
  configText: ({ port, password }) => `bind ${LOOPBACK}
port ${port}
requirepass ${password}
appendonly yes
appendfsync always
save ""
rdbcompression no
`,
  url: ({ port, password }) => `redis://:${password}@${LOOPBACK}:${port}`,
};

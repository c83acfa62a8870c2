import { createHash } from 'node:crypto';
import { join } from 'node:path';
import {
  type Credentials,
  createFlowCollector,
  createPingCollector,
  createSnmpCollector,
  type RunningAgent,
  startAgent,
} from '@netverdict/agent';
import { type Bus, connectBus, type TlsMaterial, toToken } from '@netverdict/proto';
import type { Logger } from 'pino';

export interface AgentRoleOptions {
  name: string;
  credentials: Credentials;
  natsUrl: string;
  tls?: TlsMaterial;
  dataDir: string;
  spoolBytes?: number;
  log: Logger;
}

export function startAgentRole(options: AgentRoleOptions): RunningAgent {
  const { name, credentials, natsUrl, tls, spoolBytes } = options;
  const log = options.log.child({ agent: name });
  return startAgent({
    name,
    log,
    spoolBytes,
    dataDir: join(options.dataDir, 'agents', folderName(name)),
    collectors: [createPingCollector(), createSnmpCollector(credentials), createFlowCollector()],
    connect: (): Promise<Bus> => connectBus({ url: natsUrl, name: `agent ${name}`, tls, log }),
  });
}

/** Readable where the name is plain, and never too long for a file system. */
function folderName(agent: string): string {
  const token = toToken(agent);
  return token.length <= 128 ? token : createHash('sha256').update(agent).digest('hex');
}

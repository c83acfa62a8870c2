import { join } from 'node:path';
import {
  type Credentials,
  createFlowCollector,
  createPingCollector,
  createSnmpCollector,
  type RunningAgent,
  startAgent,
} from '@netverdict/agent';
import { type Bus, connectBus, type TlsMaterial } from '@netverdict/proto';
import type { Logger } from 'pino';
import { fileNameFor } from '../files/file-name.ts';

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
    dataDir: join(options.dataDir, 'agents', fileNameFor(name)),
    collectors: [createPingCollector(), createSnmpCollector(credentials), createFlowCollector()],
    connect: (): Promise<Bus> => connectBus({ url: natsUrl, name: `agent ${name}`, tls, log }),
  });
}

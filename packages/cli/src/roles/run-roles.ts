import type { RunningAgent } from '@netverdict/agent';
import type { Config } from '../config/index.ts';
import { watchConfig } from '../config/watch.ts';
import { startAgentRole } from './agent-role.ts';
import { type ManagerRoleOptions, startManagerRole } from './manager-role.ts';

export interface RolesOptions extends Omit<ManagerRoleOptions, 'settings'> {
  config: Config;
  /** Reads the configuration again. Without it, changes need a restart. */
  reload?(): Config;
  /** With it, the configured agents run in this process too, and keep their data here. */
  dataDir?: string;
  signal: AbortSignal;
  onReady(url: string): void;
}

function agentFingerprint({ settings, credentialsDigest }: Config): string {
  return JSON.stringify([settings.inventory.agents.map(({ name }) => name), credentialsDigest]);
}

/** Runs a manager, and the agents if asked, until `signal` aborts and all has stopped. */
export async function runRoles(options: RolesOptions): Promise<void> {
  const { dataDir, natsUrl, log, signal } = options;
  let { config } = options;
  let agents: RunningAgent[] = [];

  function startAgents(): void {
    if (dataDir === undefined) return;
    const { credentials } = config;
    for (const { name } of config.settings.inventory.agents) {
      const agent = startAgentRole({ name, credentials, natsUrl, dataDir, log });
      agent.finished.catch((error) => log.error({ err: error }, `agent ${name} has stopped`));
      agents.push(agent);
    }
  }

  async function stopAgents(): Promise<void> {
    await Promise.all(agents.map((agent) => agent.stop()));
    agents = [];
  }

  const manager = await startManagerRole({ ...options, settings: config.settings });

  async function apply(next: Config): Promise<void> {
    const restartsAgents = agentFingerprint(next) !== agentFingerprint(config);
    if (restartsAgents) await stopAgents();
    config = next;
    await manager.reconfigure(next.settings);
    if (restartsAgents) startAgents();
  }

  try {
    startAgents();
    options.onReady(manager.url);
    const reload = options.reload ?? ((): Config => config);
    await watchConfig({ config, reload, apply, log, signal });
  } finally {
    await stopAgents();
    await manager.stop();
  }
}

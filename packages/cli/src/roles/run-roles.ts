import type { RunningAgent } from '@netverdict/agent';
import { Additions } from '../config/additions.ts';
import type { Config } from '../config/index.ts';
import { PageEditor } from '../config/page-editor.ts';
import { watchConfig } from '../config/watch.ts';
import { startAgentRole } from './agent-role.ts';
import { type ManagerRoleOptions, startManagerRole } from './manager-role.ts';

export interface RolesOptions extends Omit<ManagerRoleOptions, 'settings' | 'editor'> {
  config: Config;
  /** Reads the configuration again. Without it, changes need a restart. */
  reload?(): Config;
  /** With it, the configured agents run in this process too, and the page can add devices. */
  dataDir?: string;
  signal: AbortSignal;
  /** `config` includes what was added on the page. */
  onReady(url: string, config: Config): void;
}

function agentFingerprint({ settings, credentialsDigest }: Config): string {
  return JSON.stringify([settings.inventory.agents.map(({ name }) => name), credentialsDigest]);
}

/** Runs a manager, and the agents if asked, until `signal` aborts and all has stopped. */
export async function runRoles(options: RolesOptions): Promise<void> {
  const { dataDir, natsUrl, log, signal } = options;
  const additions = dataDir === undefined ? undefined : new Additions(dataDir);
  const loadBase = options.reload ?? ((): Config => options.config);
  const withAdditions = (base: Config): Config => additions?.applyTo(base) ?? base;
  let config = withAdditions(options.config);
  let changes: Promise<unknown> = Promise.resolve();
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

  /** Changes come from files and from the page, and take their turns. */
  function applyInTurn(prepare: () => Config): Promise<void> {
    const applied = changes.then(() => {
      signal.throwIfAborted();
      return apply(withAdditions(prepare()));
    });
    changes = applied.catch(() => undefined);
    return applied;
  }

  function applyAfter(change: () => void): Promise<void> {
    return applyInTurn(() => {
      change();
      return loadBase();
    });
  }

  const current = (): Config => config;
  const editor = additions && new PageEditor({ additions, current, loadBase, applyAfter });
  const starting = startManagerRole({ ...options, editor, settings: config.settings });
  // The manager listens a moment before it has started.
  changes = starting;
  const manager = await starting;

  async function apply(next: Config): Promise<void> {
    const restartsAgents = agentFingerprint(next) !== agentFingerprint(config);
    if (restartsAgents) await stopAgents();
    config = next;
    await manager.reconfigure(next.settings);
    if (restartsAgents) startAgents();
  }

  try {
    startAgents();
    options.onReady(manager.url, config);
    const applyFiles = (base: Config): Promise<void> => applyInTurn(() => base);
    await watchConfig({ config, reload: loadBase, apply: applyFiles, log, signal });
  } finally {
    editor?.cancelDiscovery();
    await changes;
    await stopAgents();
    await manager.stop();
  }
}

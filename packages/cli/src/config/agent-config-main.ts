// The program that `loadAgentConfig` starts.
import { InputError, Secret } from '@netverdict/proto';
import type { AgentConfigReply } from './agent-config.ts';
import { loadConfig } from './load.ts';

/** By now `value` is what the secret shows of itself, so the secret is taken from its holder. */
function revealSecret(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const held = this[key];
  return held instanceof Secret ? { secret: held.reveal() } : value;
}

function read(file: string): AgentConfigReply {
  try {
    const { settings, credentials } = loadConfig(file, 'agent');
    return { agentNames: settings.inventory.agents.map(({ name }) => name), credentials };
  } catch (error) {
    if (error instanceof InputError) return { badInput: error.message };
    throw error;
  }
}

process.stdout.write(JSON.stringify(read(process.argv[2] ?? ''), revealSecret));

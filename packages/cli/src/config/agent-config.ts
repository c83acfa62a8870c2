import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Credentials } from '@netverdict/agent';
import { InputError, Secret } from '@netverdict/proto';

const PROGRAM = fileURLToPath(new URL('./agent-config-main.js', import.meta.url));
const MAX_REPLY_BYTES = 64 * 1024 * 1024;

/** All that an agent takes from its own file. */
export interface AgentConfig {
  agentNames: string[];
  credentials: Credentials;
}

/** It travels as JSON, in which each secret stands as `{ "secret": text }`. */
export type AgentConfigReply = AgentConfig | { badInput: string };

function hideSecret(_key: string, value: unknown): unknown {
  const text = (value as { secret?: unknown } | null)?.secret;
  return typeof text === 'string' ? new Secret(text) : value;
}

/**
 * Reads the file in a process that ends at once. The parsers and schemas take as much memory as a
 * thousand devices, and an agent would never use them again.
 */
export function loadAgentConfig(file: string): AgentConfig {
  const { status, signal, stdout, error } = spawnSync(process.execPath, [PROGRAM, file], {
    stdio: ['inherit', 'pipe', 'inherit'],
    encoding: 'utf8',
    maxBuffer: MAX_REPLY_BYTES,
  });
  if (status !== 0) {
    const cause = error?.message ?? signal ?? `exit code ${status}`;
    throw new Error(`${file}: the process that reads it failed (${cause})`);
  }
  const reply: AgentConfigReply = JSON.parse(stdout, hideSecret);
  if ('badInput' in reply) throw new InputError(reply.badInput);
  return reply;
}

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { loadAgentConfig } from '../../packages/cli/dist/config/agent-config.js';
import { runCli, tempDir, tempFile } from '../kit/index.ts';

test('secrets reach the agent whole, and stay hidden', () => {
  const file = tempFile(
    'credentials.yaml',
    `agents: [{ name: hq-1 }]
credentials:
  secret: { community: "007 é" }
  secure: { version: 3, user: monitor, auth: { protocol: sha, password: auth-password } }
`,
  );
  const { agentNames, credentials } = loadAgentConfig(file);
  expect(agentNames).toEqual(['hq-1']);
  expect(credentials.secret.community.reveal()).toBe('007 é');
  expect(credentials.secure.auth.password.reveal()).toBe('auth-password');
  expect(JSON.stringify(credentials)).not.toMatch(/007|auth-password/);
});

test('a mistake in its file is named, with exit code 2', async () => {
  const file = tempFile('credentials.yaml', 'credentials:\n  campus: { version: 3 }\n');
  const args = ['--name', 'hq-1', '--nats', 'nats://127.0.0.1:1', '--data', tempDir()];
  const { code, stderr } = await runCli(['agent', '-c', file, ...args]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/credentials.yaml:2.*needs a user/)]);
});

test('the agent command loads neither the schemas nor the YAML parser', () => {
  const command = new URL('../../dist/cli/dist/commands/agent.js', import.meta.url);
  const files = new Set([fileURLToPath(command)]);
  let code = '';
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    for (const [, path] of text.matchAll(/^import .*"(\.[^"]+)";$/gm)) {
      files.add(join(dirname(file), path!));
    }
    code += text;
  }
  const loaded = ['AssignmentFeed', 'ZodError', 'YAMLParseError'].filter((name) =>
    code.includes(name),
  );
  expect(loaded).toEqual(['AssignmentFeed']);
});

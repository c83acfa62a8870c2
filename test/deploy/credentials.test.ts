import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, tempDir, tempFile } from '../kit/index.ts';

const HQ = { name: 'hq-1', site: 'hq' };
const BRANCH = { name: 'branch-1', site: 'branch' };

function generate(out, agents) {
  const file = tempFile('netverdict.yaml', JSON.stringify({ agents }));
  return runCli(['credentials', '-c', file, '--out', out, '--json']);
}

test('a rerun keeps passwords, replaces deleted ones and drops removed agents', async () => {
  const out = tempDir();
  const password = (name) =>
    readFileSync(join(out, `${name}.login`), 'utf8')
      .trim()
      .split(':')[1];
  const first = await generate(out, [HQ, BRANCH]);
  const [hq, branch, manager] = ['agents/hq-1', 'agents/branch-1', 'manager'].map(password);
  expect(first.stdout + first.stderr).not.toContain(hq);
  for (const { file } of JSON.parse(first.stdout).files) expect(statSync(file).mode & 0o77).toBe(0);
  const leaf = readFileSync(join(out, 'leaves/branch.conf'), 'utf8');
  expect([hq, branch, manager].filter((secret) => leaf.includes(secret))).toEqual([branch]);

  rmSync(join(out, 'manager.login'));
  const second = await generate(out, [HQ]);
  expect(JSON.parse(second.stdout).files).toEqual(
    expect.arrayContaining([
      { file: join(out, 'agents/hq-1.login'), change: 'kept' },
      { file: join(out, 'leaves/hq.conf'), change: 'kept' },
      { file: join(out, 'agents/branch-1.login'), change: 'unused' },
      { file: join(out, 'manager.login'), change: 'created' },
    ]),
  );
  const accounts = readFileSync(join(out, 'accounts.conf'), 'utf8');
  expect([hq, branch, manager].filter((secret) => accounts.includes(secret))).toEqual([hq]);
});

test('a damaged login is named, and nothing is written', async () => {
  const out = tempDir();
  writeFileSync(join(out, 'manager.login'), 'half-a-secret');
  const { code, stderr } = await generate(out, [HQ]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/manager\.login: expected one line/);
  expect(stderr).not.toContain('half-a-secret');
  expect(readdirSync(out)).toEqual(['manager.login']);
});

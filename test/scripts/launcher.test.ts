import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { ROOT, run, startProcess, tempDir } from '../kit/index.ts';

// The real scripts run in a small checkout, whose slow or privileged tools only record each call.
const COMPILED = ['proto', 'detectors', 'agent', 'manager', 'cli'].map((n) => `packages/${n}`);
const MAIN = `const input = require('fs').readFileSync(0, 'utf8');
console.log(JSON.stringify({ args: process.argv.slice(2), cwd: process.cwd(), pid: process.pid, input }));`;

let checkout: string;
let env: Record<string, string>;

function write(path: string, text: string) {
  mkdirSync(dirname(join(checkout, path)), { recursive: true });
  writeFileSync(join(checkout, path), text, { mode: 0o755 });
}

const calls = () => readFileSync(join(checkout, 'calls'), 'utf8').trim().split('\n');
const launch = (...args: string[]) => run([join(checkout, 'netverdict'), ...args], { env });

beforeEach(() => {
  checkout = join(tempDir(), 'a checkout');
  for (const path of ['netverdict', 'scripts']) {
    cpSync(join(ROOT, path), join(checkout, path), { recursive: true });
  }
  for (const path of ['pnpm-lock.yaml', 'pnpm-workspace.yaml', 'tsconfig.json', 'package.json']) {
    write(path, '{}');
  }
  write(
    'packages/dashboard/node_modules/.bin/vite',
    '#!/bin/sh\nmkdir -p dist; : >dist/index.html',
  );
  write(
    'node_modules/.bin/rolldown',
    '#!/bin/sh\nmkdir -p dist/cli/dist; cp main.js dist/cli/dist',
  );
  for (const folder of [...COMPILED, 'test/lab']) write(`${folder}/src/index.ts`, '');
  write('main.js', MAIN);
  write('packages/agent/node_modules/pcap/index.js', '');
  write('scripts/system-packages.txt', 'server absent-server absent-server\n');
  write('bin/id', '#!/bin/sh\necho 1000');
  write('bin/sudo', '#!/bin/sh\nexit 1');
  write('bin/npx', '#!/bin/sh\necho install | tee -a calls; cat');
  write(
    'node_modules/.bin/tsc',
    `#!/bin/sh\necho build | tee -a calls
    for folder in packages/* test/lab; do mkdir -p $folder/dist; done`,
  );
  env = { PATH: `${join(checkout, 'bin')}:${process.env.PATH}` };
});

test('it becomes the CLI, through a symlink, with its input, output and directory', async () => {
  const cwd = tempDir();
  symlinkSync(join(checkout, 'netverdict'), join(cwd, 'nv'));
  const launcher = startProcess(['./nv', 'flows', 'a b'], { env, cwd, input: 'piped' });
  const { stdout, stderr } = await launcher.ended;
  const expected = { args: ['flows', 'a b'], cwd, pid: launcher.pid, input: 'piped' };
  expect(JSON.parse(stdout)).toEqual(expected);
  expect(stderr).toContain('netverdict: building');
});

test('starts at the same time set up once, and a later one says nothing', async () => {
  const outcomes = await Promise.all([launch(), launch(), launch()]);
  expect(outcomes.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect((await launch()).stderr).toBe('');
  expect(calls()).toEqual(['install', 'build']);
});

test('it redoes only what is stale', async () => {
  await launch();
  appendFileSync(join(checkout, 'packages/agent/src/index.ts'), '// changed');
  await launch();
  rmSync(join(checkout, 'packages/proto/dist'), { recursive: true });
  await launch();
  appendFileSync(join(checkout, 'pnpm-lock.yaml'), '# changed');
  await launch();
  expect(calls()).toEqual(['install', 'build', 'build', 'build', 'install', 'build']);
});

test('a failed build stops it and is tried again', async () => {
  write('node_modules/.bin/tsc', '#!/bin/sh\necho build >>calls; exit 1');
  expect(await launch()).toMatchObject({ code: 1, stdout: '' });
  await launch();
  expect(calls()).toEqual(['install', 'build', 'build']);
});

test('without the right to install, it prints the command', async () => {
  const { code, stdout, stderr } = await launch('up');
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toContain('sudo apt-get install -y --no-install-recommends absent-server\n');
});

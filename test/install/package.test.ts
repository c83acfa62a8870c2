import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { type Lab, link, PROBE } from '@netverdict/lab';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  eventually,
  needsLab,
  needsPrograms,
  openLab,
  ROOT,
  tempDir,
  watchLab,
} from '../kit/index.ts';
import { install, mustRun, pack } from './npm.ts';

const NODE_24 = `node-linux-${process.arch}@24.21.0`;
const NOBODY = 65_534;
const COMPILER = /(^|-)(cc|gcc|g\+\+|c\+\+|clang|clang\+\+|make)(-\d+)?$/;
const INSTALL_TIMEOUT_MS = 600_000;

const commandIn = (project: string) => join(project, 'node_modules/.bin/netverdict');

/** All that is on PATH but compilers, with a copy of Node that any user can reach. */
function pathWithoutCompiler() {
  const bin = tempDir();
  chmodSync(bin, 0o755);
  copyFileSync(process.execPath, join(bin, 'node'));
  const linked = new Set(['node']);
  for (const folder of process.env.PATH!.split(delimiter).filter(existsSync)) {
    for (const name of readdirSync(folder)) {
      if (linked.has(name) || COMPILER.test(name)) continue;
      symlinkSync(join(folder, name), join(bin, name));
      linked.add(name);
    }
  }
  return bin;
}

/** A repository that holds the checkout as it is now, committed or not. */
async function snapshotRepository() {
  const repository = join(tempDir(), 'netverdict.git');
  mkdirSync(repository);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  const git = ['git', ...identity, '--git-dir', repository, '--work-tree', ROOT];
  await mustRun(['git', 'init', '--bare', repository]);
  await mustRun([...git, 'add', '--all'], { cwd: ROOT });
  await mustRun([...git, 'commit', '--no-gpg-sign', '--no-verify', '--message', 'Snapshot']);
  return repository;
}

async function reachVerdict(cli: string[], uid?: number) {
  const lab: Lab = await openLab({
    nodes: [
      { name: PROBE, role: 'host' },
      { name: 'r1', role: 'router', snmp: true },
      { name: 'server', role: 'host' },
    ],
    links: [
      link(`${PROBE}:eth0 10.77.0.10/24`, 'r1:eth0 10.77.0.1/24'),
      link('r1:eth1 10.77.1.1/24', 'server:eth0 10.77.1.10/24'),
    ],
  });
  // As most distributions have it.
  await lab.exec(PROBE, ['sh', '-c', 'echo 0 2147483647 >/proc/sys/net/ipv4/ping_group_range']);
  await lab.faults.on({ kind: 'node-down', node: 'server' });
  const watcher = await watchLab(lab, { cli, uid });
  await eventually(() => {
    const causes = watcher.notifications('opened').map(({ incident }) => incident.cause);
    expect(causes).toContainEqual(expect.objectContaining({ kind: 'node-down', device: 'server' }));
  });
  return watcher;
}

describe.runIf(needsLab() && needsPrograms('git', 'g++'))(
  'installed elsewhere',
  { timeout: INSTALL_TIMEOUT_MS },
  () => {
    let tarball: string;

    beforeAll(async () => {
      tarball = await pack(ROOT);
    }, INSTALL_TIMEOUT_MS);

    test('from the tarball, on Node 24, with capture', async () => {
      const nodedir = join(await install([NODE_24]), 'node_modules', NODE_24.split('@')[0]!);
      const node = join(nodedir, 'bin/node');
      const PATH = `${dirname(node)}${delimiter}${process.env.PATH}`;
      const project = await install([tarball], { PATH, npm_config_nodedir: nodedir });
      const watcher = await reachVerdict([node, commandIn(project)]);

      await eventually(async () =>
        expect(await watcher.get('/status')).toMatchObject({ problems: [] }),
      );
      const { pid } = watcher.process;
      const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ');
      const commands = children.map((child) => readFileSync(`/proc/${child}/cmdline`, 'utf8'));
      expect(commands.join('\n')).toContain(join(project, 'node_modules/netverdict/dist/agent'));

      const page = await (await fetch(watcher.url)).text();
      const script = new URL(/<script[^>]* src="([^"]+)"/.exec(page)![1]!, watcher.url);
      expect((await fetch(script)).status).toBe(200);

      const installed = (path: string) =>
        readFileSync(join(project, 'node_modules/netverdict', path), 'utf8');
      expect(installed('LICENSE')).toContain('Apache License');
      expect(installed('dist/THIRD-PARTY-NOTICES.md')).toMatch(/## fastify .*\n\nMIT License/);
      expect(installed('packages/dashboard/dist/licenses.md')).toContain('## react ');
    });

    test('from git, without a compiler, for an ordinary user', async () => {
      const PATH = pathWithoutCompiler();
      const project = await install([`git+file://${await snapshotRepository()}`], { PATH });
      const watcher = await reachVerdict(['env', `PATH=${PATH}`, commandIn(project)], NOBODY);
      await eventually(async () => {
        expect(await watcher.get('/status')).toMatchObject({
          problems: [expect.stringContaining('needs the optional pcap package')],
        });
      });
    });
  },
);

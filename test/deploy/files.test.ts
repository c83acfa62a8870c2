import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseEnv } from 'node:util';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import {
  CLI,
  natsServerProgram,
  needsPrograms,
  needsRoot,
  run,
  runCli,
  tempDir,
} from '../kit/index.ts';
import { DEPLOY } from './servers.ts';

const UNITS = readdirSync(join(DEPLOY, 'systemd'));

async function optionsOf(command) {
  return (await runCli([command, '--help'])).stdout.match(/--[a-z-]+/g);
}

describe.runIf(needsPrograms('systemd-analyze'))('the systemd units', () => {
  test('are understood, and rated as well confined', async () => {
    const paths = UNITS.map((unit) => join(DEPLOY, 'systemd', unit));
    const verified = await run(['systemd-analyze', 'verify', ...paths]);
    expect(verified.code).toBe(0);
    expect(verified.stderr).not.toContain('netverdict');
    const rated = await run([
      'systemd-analyze',
      'security',
      '--offline=yes',
      '--threshold=25',
      ...paths,
    ]);
    expect(rated.code, rated.stdout).toBe(0);
  });

  test.each(['agent', 'manager'])('give the %s only options that it has', async (role) => {
    const unit = readFileSync(join(DEPLOY, `systemd/netverdict-${role}.service`), 'utf8');
    expect(await optionsOf(role)).toEqual(expect.arrayContaining(unit.match(/--[a-z-]+/g)));
  });
});

test.runIf(needsPrograms('openssl'))(
  'Compose finds all it mounts, and NATS accepts what it is given',
  async () => {
    const copy = tempDir();
    cpSync(DEPLOY, copy, { recursive: true });
    const folder = join(copy, 'compose');
    const prepared = await run([join(folder, 'prepare.sh'), ...CLI]);
    expect(prepared.code, prepared.stderr).toBe(0);
    const secrets = parseEnv(readFileSync(join(folder, '.env'), 'utf8'));
    const text = readFileSync(join(folder, 'compose.yaml'), 'utf8').replace(
      /\$\{(\w+)[^}]*\}/g,
      (_, name) => secrets[name] ?? expect.fail(`${name} is not in .env`),
    );
    const { services, volumes, networks } = parse(text, { merge: true });

    async function expectNatsAccepts(name, env) {
      const { working_dir, command } = services[name];
      const cwd = join(copy, name, working_dir);
      const checked = await run([natsServerProgram(), '-t', ...command.slice(1)], { cwd, env });
      expect(checked.code, checked.stderr).toBe(0);
    }

    for (const [name, service] of Object.entries(services)) {
      const joined = Array.isArray(service.networks)
        ? service.networks
        : Object.keys(service.networks);
      expect(Object.keys(networks)).toEqual(expect.arrayContaining(joined));
      for (const [source, target] of (service.volumes ?? []).map((mount) => mount.split(':'))) {
        const isFile = source.startsWith('.');
        expect(isFile ? existsSync(join(folder, source)) : source in volumes, source).toBe(true);
        if (!isFile) continue;
        mkdirSync(dirname(join(copy, name, target)), { recursive: true });
        cpSync(join(folder, source), join(copy, name, target), { recursive: true });
      }
      if (service.image.startsWith('nats:')) await expectNatsAccepts(name, service.environment);
    }

    const sample = (file) => parseEnv(readFileSync(join(DEPLOY, 'nats', file), 'utf8'));
    await expectNatsAccepts('nats-1', sample('centre.env'));
    await expectNatsAccepts('leaf-branch', sample('leaf.env'));
  },
);

test.runIf(needsRoot()).each([
  ['-all,+setuid,+setgid,+net_raw', /^CapEff:\t0+2000$/m],
  ['-all,+setuid,+setgid', /^CapEff:\t0+$/m],
])("the image's entry point gives up root when Docker grants %s", async (granted, kept) => {
  const entryPoint = [join(DEPLOY, 'entrypoint.sh'), 'cat', '/proc/self/status'];
  const { stdout } = await run(['setpriv', '--bounding-set', granted, ...entryPoint]);
  expect(stdout).toMatch(/^Uid:\t1000\t1000/m);
  expect(stdout).toMatch(kept);
});

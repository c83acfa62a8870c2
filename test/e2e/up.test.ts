import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  eventually,
  findProgram,
  freePort,
  isRunning,
  needsPing,
  needsPrograms,
  runCli,
  startCli,
  startWebhookReceiver,
  type TestProcess,
  tempDir,
  tempFile,
} from '../kit/index.ts';

async function startUp(data: string, ...args: string[]) {
  const listen = `127.0.0.1:${await freePort()}`;
  const up = startCli(['up', '--data', data, '--listen', listen, ...args], { cwd: tempDir() });
  const [, url] = await up.waitFor(/Dashboard: (\S+)/);
  return { up, url: url! };
}

function serversOf({ pid }: TestProcess) {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ');
  const named = (name: string) =>
    Number(children.find((child) => readFileSync(`/proc/${child}/comm`, 'utf8').includes(name)));
  const servers = { nats: named('nats-server'), redis: named('redis-server') };
  expect(Object.values(servers).map(isRunning)).toEqual([true, true]);
  return servers;
}

const health = async (url: string) => (await fetch(`${url}/healthz`)).status;

describe.runIf(needsPrograms('redis-server') && needsPing())('up', () => {
  test('with no configuration it watches loopback, privately, until Ctrl-C', async () => {
    const data = join(tempDir(), 'my "data"');
    const { up, url } = await startUp(data);
    expect(up.stdout).toContain('only 127.0.0.1 is watched');
    expect(await health(url)).toBe(200);
    expect(statSync(data).mode & 0o777).toBe(0o700);

    const servers = serversOf(up);
    for (const [name, pid] of Object.entries(servers)) {
      const [password] = /[\da-f]{48}/.exec(readFileSync(join(data, name, 'server.conf'), 'utf8'))!;
      const visible = readFileSync(`/proc/${pid}/cmdline`, 'utf8') + up.stdout + up.stderr;
      expect(visible).not.toContain(password);
    }

    const second = await runCli(['up', '--data', data, '127.0.0.1']);
    expect(second.code).toBe(2);
    expect(second.stderr).toContain(`in use by another "netverdict up" (process ${up.pid})`);

    // The real flock without its time limit, which could run out before the signal is sent.
    const flock = tempFile('flock', `#!/bin/sh\nexec ${findProgram('flock')} 3\n`);
    chmodSync(flock, 0o700);
    const env = { PATH: `${dirname(flock)}:${process.env.PATH}` };
    const waiting = startCli(['up', '--data', data, '127.0.0.1'], { env });
    const children = `/proc/${waiting.pid}/task/${waiting.pid}/children`;
    await eventually(() => readFileSync(children, 'utf8') !== '');
    expect(await waiting.stop('SIGINT')).toMatchObject({ code: 0, stderr: '' });

    const { code, stderr } = await up.stop('SIGINT');
    expect(stderr).not.toMatch(/ error /);
    expect(code).toBe(0);
    expect(Object.values(servers).some(isRunning)).toBe(false);
  });

  test('no server outlives kill -9, and the folder can be used again', async () => {
    const data = tempDir();
    const { up } = await startUp(data, '127.0.0.2', '127.0.0.3');
    expect(up.stdout).toContain('Watching 2 devices');
    const servers = Object.values(serversOf(up));
    await up.stop('SIGKILL');
    await eventually(() => !servers.some(isRunning));

    const again = await startUp(data);
    expect(await health(again.url)).toBe(200);
    expect((await again.up.stop('SIGTERM')).code).toBe(0);
  });

  test('a server that dies is started again; one that cannot start ends it loudly', async () => {
    const data = tempDir();
    const { up, url } = await startUp(data);
    for (const pid of Object.values(serversOf(up))) process.kill(pid, 'SIGKILL');
    await up.waitFor(/nats-server is running again/);
    await up.waitFor(/redis-server is running again/);
    await eventually(async () => (await health(url)) === 200);

    const { nats, redis } = serversOf(up);
    writeFileSync(join(data, 'redis', 'server.conf'), 'not a directive');
    process.kill(redis, 'SIGKILL');
    const { code, stderr } = await up.ended;
    expect(code).toBe(1);
    expect(stderr).toContain('redis-server exited with code 1');
    await eventually(() => !isRunning(nats));
  });

  test('a port that is taken, or a data folder that cannot be made, is named', async () => {
    const { port } = await startWebhookReceiver();
    const taken = await runCli(['up', '--data', tempDir(), '--listen', `127.0.0.1:${port}`], {
      cwd: tempDir(),
    });
    expect(taken.code).not.toBe(0);
    expect(taken.stderr).toContain(String(port));

    const file = tempFile('a-file', '');
    const blocked = await runCli(['up', '--data', file, '127.0.0.1']);
    expect(blocked.code).toBe(2);
    expect(blocked.stderr).toContain(`cannot keep data in ${file}`);
  });
});

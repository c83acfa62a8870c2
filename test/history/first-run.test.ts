import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  eventually,
  needsPing,
  needsPrograms,
  runCli,
  startCli,
  startSnmpd,
  tempDir,
  tempFile,
} from '../kit/index.ts';

const COMMUNITY = 'open-sesame-5512';

async function startUp(data: string, ...args: string[]) {
  const up = startCli(['up', '--data', data, '--listen', '127.0.0.1:0', ...args], {
    cwd: tempDir(),
  });
  const [, url = ''] = await up.waitFor(/Dashboard: (\S+)/);
  async function call(path: string, method = 'GET', body?: object) {
    const headers = body && { 'content-type': 'application/json' };
    const init = { method, headers, body: JSON.stringify(body) };
    const text = await (await fetch(`${url}/api/v1${path}`, init)).text();
    expect(text).not.toContain(COMMUNITY);
    return JSON.parse(text);
  }
  return { up, url, call };
}

test.runIf(needsPrograms('redis-server', 'snmpd') && needsPing())(
  'an empty installation discovers a device, reports on it, and keeps it over a restart',
  async () => {
    const name = '<b>sw/1, "a"';
    const path = `/devices/${encodeURIComponent(name)}`;
    const { port: snmpPort } = await startSnmpd({ community: COMMUNITY, sysName: 'core' });
    const data = tempDir();
    const first = await startUp(data);
    expect(await first.call('/setup')).toMatchObject({ empty: true, canEdit: true });

    await first.call('/setup/credentials', 'POST', { name: 'lab', community: COMMUNITY });
    const order = { ranges: ['127.0.0.1'], credentials: ['lab'], snmpPort };
    await first.call('/setup/discovery', 'POST', order);
    const found = { addresses: ['127.0.0.1'], snmp: 'lab' };
    await eventually(async () => (await first.call('/setup/discovery')).state !== 'running');
    const { devices } = await first.call('/setup/discovery');
    expect(devices).toMatchObject([{ ...found, name: 'core', known: false }]);

    const add = (device: object) => first.call('/setup/devices', 'POST', { devices: [device] });
    expect((await add({ addresses: ['127.0.0.1.5'] })).error.status).toBe(400);
    expect((await add({ ...found, snmp: COMMUNITY })).error.status).toBe(400);
    expect(await add({ ...found, name, snmpPort })).toMatchObject({ empty: false, added: [name] });
    expect((await add({ ...found, name })).error.status).toBe(409);
    await eventually(async () => (await first.call(path)).device.rttMs > 0);
    await first.up.stop();

    const config = tempFile('fast.yaml', 'intervals: { ping: 1s, snmp: 1s }');
    const { up, url, call } = await startUp(data, '-c', config);
    await eventually(async () => {
      const { matches } = await call('/addresses/127.0.0.1');
      expect(matches).toMatchObject([{ device: name, interface: 'lo', inBps: expect.any(Number) }]);
    });
    expect(await call('/addresses/192.0.2.250')).toEqual({ matches: [] });
    expect((await call(path)).device).toMatchObject({ state: 'up', poll: { status: 'ok' } });
    expect((await call('/search?q=SW')).devices).toMatchObject([{ name }]);
    const report = await runCli(['report', 'specific', name, 'lo', '--url', url, '--json']);
    expect(JSON.parse(report.stdout).rows[0].values['in-octets']).toBeGreaterThan(0);
    const job = await runCli(['report', 'jobs', 'add', 'j', name, '--end', '1d', '--url', url]);
    expect(job.stdout).toMatch(/collecting.* lo\n/);

    const secrets = join(data, 'added', 'communities.json');
    expect(statSync(secrets).mode & 0o777).toBe(0o600);
    expect(String(spawnSync('grep', ['-rl', COMMUNITY, data]).stdout)).toBe(`${secrets}\n`);
    expect(first.up.stderr + up.stderr).not.toContain(COMMUNITY);
    expect(await call(`/setup${path}`, 'DELETE')).toMatchObject({ empty: true, added: [] });
    expect((await call(path)).error.status).toBe(404);
  },
);

import { once } from 'node:events';
import { request } from 'node:http';
import { beforeAll, describe, expect, it } from 'vitest';
import { needsPrograms, run, runCli } from '../kit/index.ts';
import { startCentre } from './centre.ts';

const tokens = { wall: 'viewer-token-0123456789', noc: 'operator-token-0123456789' };
const users = [
  { name: 'wall', role: 'viewer', token: tokens.wall },
  { name: 'noc', role: 'operator', token: tokens.noc },
];
const as = (name) => ({ authorization: `Bearer ${tokens[name]}` });

/** Unlike `fetch`, this can set the Host header. */
async function statusOf(url, headers = {}, method = 'GET') {
  const [response] = await once(request(url, { method, headers }).end(), 'response');
  response.resume();
  return response.statusCode;
}

describe.runIf(needsPrograms('redis-server'))('access without users', () => {
  it('serves loopback alone, and no page of another site', async () => {
    const centre = await startCentre({});
    await expect(centre.startManager('0.0.0.0:0')).rejects.toThrow('api.users must be configured');
    const { url } = await centre.startManager();
    const incidents = `${url}/api/v1/incidents`;
    expect(await statusOf(incidents)).toBe(200);
    expect(await statusOf(incidents, { host: 'other.example' })).toBe(403);
    expect(await statusOf(`${url}/api/v1/backup`, { origin: 'http://other.example' }, 'POST')).toBe(
      403,
    );
    expect(await statusOf(`${url}/api/v1/backup`, { origin: url }, 'POST')).toBe(200);
  });
});

describe.runIf(needsPrograms('redis-server', 'redis-cli'))('access with users', () => {
  let centre;
  let manager;
  let api;
  beforeAll(async () => {
    centre = await startCentre({
      api: { users, hosts: ['noc.example'] },
      notify: [{ name: 'chat', type: 'slack', url: 'http://127.0.0.1:9/hook-token-0123456789' }],
    });
    manager = await centre.startManager();
    api = `${manager.url}/api/v1`;
  });

  it('asks for credentials on all but the health check', async () => {
    expect(await statusOf(`${manager.url}/healthz`)).toBe(200);
    for (const path of ['/', '/metrics', '/api/v1/incidents', '/api/v1/events']) {
      expect(await statusOf(manager.url + path), path).toBe(401);
    }
    const basic = (login) => ({ authorization: `Basic ${btoa(login)}` });
    expect(await statusOf(`${api}/incidents`, basic(`wall:${tokens.wall}`))).toBe(200);
    expect(await statusOf(`${api}/incidents`, basic(`noc:${tokens.wall}`))).toBe(401);
    expect(await statusOf(`${api}/incidents`, { ...as('wall'), host: 'noc.example' })).toBe(200);
    expect(await statusOf(`${api}/incidents`, { ...as('wall'), host: 'other.example' })).toBe(403);
  });

  it("refuses every one of a viewer's writes, and records them", async () => {
    const { paths } = await (await fetch(`${api}/openapi.json`, { headers: as('wall') })).json();
    const writes = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).flatMap((method) => (method === 'get' ? [] : [[method, path]])),
    );
    expect(writes.length).toBeGreaterThan(5);
    for (const [method, path] of writes) {
      const url = manager.url + path.replace(/\{\w+\}/g, 'x');
      expect(await statusOf(url, as('wall'), method), `${method} ${path}`).toBe(403);
    }
    expect(await statusOf(`${api}/audit`, as('wall'))).toBe(403);
    expect(await statusOf(`${api}/backup`, as('noc'), 'POST')).toBe(200);
    const { entries } = await (await fetch(`${api}/audit`, { headers: as('noc') })).json();
    expect(entries[0]).toMatchObject({ actor: 'noc', path: '/api/v1/backup', status: 200 });
    expect(entries.slice(1)).toMatchObject(writes.map(() => ({ actor: 'wall', status: 403 })));
  });

  it('lets the command line in with a token', async () => {
    const args = ['incidents', '--url', manager.url, '--json'];
    expect(await runCli(args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('NETVERDICT_TOKEN'),
    });
    expect((await runCli(args, { env: { NETVERDICT_TOKEN: tokens.wall } })).code).toBe(0);
  });

  it('shows no secret in a reply, the log or Redis', async () => {
    const { paths } = await (await fetch(`${api}/openapi.json`, { headers: as('noc') })).json();
    const reads = Object.keys(paths).filter((path) => paths[path].get && !path.endsWith('/events'));
    const replies = await Promise.all(
      reads.map(async (path) => (await fetch(manager.url + path, { headers: as('noc') })).text()),
    );
    const { password, port } = new URL(centre.redis.url);
    const redisCli = (...args) =>
      run(['redis-cli', '-p', port, ...args], { env: { REDISCLI_AUTH: password } });
    await redisCli('config', 'set', 'rdbcompression', 'no');
    const dump = (await redisCli('--rdb', '-')).stdout;
    expect(dump).toContain('netverdict:audit');
    const all = [...replies, manager.process.stderr, dump].join();
    for (const secret of ['token-0123456789', password, new URL(centre.nats.url).password]) {
      expect(all).not.toContain(secret);
    }
  });

  it('stops listening to an address that keeps guessing', async () => {
    for (let guess = 0; guess < 30; guess++)
      await statusOf(`${api}/session`, { authorization: `Bearer ${guess}` });
    expect(await statusOf(`${api}/session`, as('noc'))).toBe(429);
  });
});

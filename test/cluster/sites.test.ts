import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeObservation, shardOf, subjects, unpackJson } from '@netverdict/proto';
import { describe, expect, it } from 'vitest';
import { eventually, needsPrograms, needsRoot, runCli, tempDir, tempFile } from '../kit/index.ts';
import { startCentre } from './centre.ts';

const intervals = { ping: '1s', snmp: '2s' };
const agents = [
  { name: 'hq 1', site: 'hq' },
  { name: 'hq.2', site: 'hq' },
  { name: 'branch-1', site: 'branch' },
];

/** Plays an agent that reports whether a device answers. */
function reportPing(bus, agent, device, received) {
  const ping = {
    devices: [device],
    sent: [3],
    received: [received],
    rttMs: [1],
    jitterMs: [0],
    errors: [],
  };
  const heartbeat = { addresses: [], gateways: [], collectors: [], droppedBatches: 0 };
  const send = (name, observation) =>
    bus.append(
      subjects.observations(shardOf(name), agent),
      encodeObservation({ timeMs: Date.now(), ...observation }),
      crypto.randomUUID(),
    );
  return Promise.all([
    send(agent, { type: 'heartbeat', heartbeat }),
    send(device, { type: 'ping', ping }),
  ]);
}

const nodesDown = async (manager) =>
  (await manager.get('/incidents?state=open')).incidents.filter(
    ({ cause }) => cause.kind === 'node-down',
  );

describe.runIf(needsPrograms('redis-server'))('sites', () => {
  it("shares a site's polls among its agents, and moves those of one that stops asking", async () => {
    const devices = Array.from({ length: 20 }, (_, n) => ({
      name: `sw-${n}`,
      site: 'hq',
      address: '127.0.0.1',
      snmp: 'c',
    }));
    const { bus, startManager } = await startCentre({ agents, devices });
    await startManager();
    async function polledBy(agent) {
      const { assignment } = unpackJson(await bus.request(subjects.assignment(agent), '{}', 5_000));
      return assignment.devices.filter(({ snmp }) => snmp).map(({ name }) => name);
    }
    const bothShare = async () => {
      const shares = [await polledBy('hq 1'), await polledBy('hq.2')];
      expect(shares.flat().sort()).toEqual(devices.map(({ name }) => name).sort());
      expect(Math.min(...shares.map((share) => share.length))).toBeGreaterThan(3);
    };
    await eventually(bothShare);
    expect(await polledBy('branch-1')).toEqual([]);
    await eventually(async () => expect(await polledBy('hq 1')).toHaveLength(20));
    await polledBy('hq.2');
    await bothShare();
  });

  it("takes no word from one site about another's devices", async () => {
    const devices = ['hq', 'branch'].map((site) => ({
      name: `${site}-gw`,
      site,
      address: '127.0.0.1',
    }));
    const { bus, startManager } = await startCentre({ agents, devices, intervals });
    const manager = await startManager();
    await bus.append(subjects.observations(0, 'branch-1'), 'not protobuf', 'junk');
    await eventually(async () => {
      await reportPing(bus, 'branch-1', 'hq-gw', 0);
      await reportPing(bus, 'branch-1', 'branch-gw', 0);
      expect(await nodesDown(manager)).not.toEqual([]);
    });
    expect(await nodesDown(manager)).toMatchObject([
      { cause: { device: 'branch-gw' }, affected: [] },
    ]);
    expect((await manager.get('/topology?site=hq')).nodes.map(({ state }) => state)).not.toContain(
      'down',
    );
    const metrics = await (await fetch(`${manager.url}/metrics`)).text();
    expect(metrics).toContain('netverdict_messages_set_aside_total{partition="shard-0"} 1\n');
  });

  it('restores a backup onto new servers, and refuses a damaged one', async () => {
    const config = {
      agents: [agents[0]],
      devices: [{ name: 'gw', address: '127.0.0.1' }],
      intervals,
    };
    const [old, fresh] = await Promise.all([startCentre(config), startCentre(config)]);
    const before = await old.startManager();
    await eventually(async () => {
      await reportPing(old.bus, 'hq 1', 'gw', 0);
      expect(await nodesDown(before)).toHaveLength(1);
    });
    const [{ id }] = await nodesDown(before);
    const file = join(tempDir(), 'backup.gz');
    expect((await runCli(['backup', file, '--url', before.url])).code).toBe(0);

    const restore = (from, { redis }) =>
      runCli(['restore', from], { env: { NETVERDICT_REDIS: redis.url } });
    const cut = tempFile('cut.gz', readFileSync(file).subarray(0, -30));
    const [damaged, running] = await Promise.all([restore(cut, fresh), restore(file, old)]);
    expect(damaged).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not a whole backup'),
    });
    expect(running).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('stop all managers'),
    });
    expect((await restore(file, fresh)).code).toBe(0);

    const after = await fresh.startManager();
    expect(await nodesDown(after)).toMatchObject([{ id }]);
    await eventually(async () => {
      await reportPing(fresh.bus, 'hq 1', 'gw', 3);
      expect((await after.get(`/incidents?state=cleared`)).incidents).toContainEqual(
        expect.objectContaining({ id }),
      );
    });
  });
});

describe.runIf(needsRoot() && needsPrograms('redis-server'))('a real agent', () => {
  it('follows inventory changes, and works from its cache while cut off', async () => {
    const config = {
      agents: [agents[0]],
      devices: [{ name: 'a', address: '127.0.0.1' }],
      intervals,
    };
    const centre = await startCentre(config);
    const dataDir = tempDir();
    const agent = centre.startAgent('hq 1', dataDir);
    const manager = await centre.startManager();
    await agent.waitFor(/watching devices: 1/);

    centre.rewriteConfig({ ...config, devises: [] });
    await manager.process.waitFor(/keeping the old configuration.*devises/);
    centre.rewriteConfig({ ...config, devices: [] });
    await manager.process.waitFor(/keeping the old configuration.*no devices/);
    centre.rewriteConfig({
      ...config,
      devices: [...config.devices, { name: 'b', address: '127.0.0.2' }],
    });
    await agent.waitFor(/watching devices: 2/);

    await Promise.all([agent.stop('SIGKILL'), centre.nats.stop('SIGKILL')]);
    await centre
      .startAgent('hq 1', dataDir)
      .waitFor(/remembered assignment[\s\S]*watching devices: 2/);
    const cutOffAt = new Date().toISOString();
    await centre.nats.startAgain();
    await eventually(async () => {
      const status = await manager.get('/status');
      expect(status.agents[0].lastSeenAt > cutOffAt).toBe(true);
      expect(status.problems).toEqual([]);
    });
    expect((await runCli(['status', '--url', manager.url])).stdout).toMatch(/hq 1 +hq +up/);
    expect(await nodesDown(manager)).toEqual([]);
  });
});

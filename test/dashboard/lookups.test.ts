import { packColumn, shardOf } from '@netverdict/proto';
import { describe, expect, test } from 'vitest';
import type { ManagerContext } from '../../packages/manager/src/api/route-context.ts';
import { buildServer } from '../../packages/manager/src/api/server.ts';
import { shardName } from '../../packages/manager/src/cluster/partition-names.ts';
import { deviceRoutes } from '../../packages/manager/src/devices/routes.ts';
import { Catalog } from '../../packages/manager/src/pipeline/catalog.ts';
import { createEvaluator } from '../../packages/manager/src/pipeline/evaluate.ts';
import { defaultSettings } from '../../packages/manager/src/pipeline/settings.ts';
import { keys } from '../../packages/manager/src/store/keys.ts';
import { PartitionStore } from '../../packages/manager/src/store/partition-store.ts';
import { State } from '../../packages/manager/src/store/state.ts';
import { campus, mac } from '../../packages/manager/src/topology/testing/facts.ts';
import { poll, startRig } from '../history/rig.ts';
import { needsPrograms } from '../kit/index.ts';

const POLL_SECONDS = 60;
const SPEED_BPS = 10_000_000;

/** Bits per second in and out, by port. */
type Traffic = Record<string, [number, number]>;

function countersAfter(seconds: number, traffic: Traffic) {
  const rates = Object.values(traffic);
  const octets = (side: 0 | 1) => rates.map((bps) => BigInt((bps[side] * seconds) / 8));
  const speeds = rates.map(() => BigInt(SPEED_BPS));
  const columns = [
    packColumn('speedBps', 0, speeds),
    packColumn('inOctets', 64, octets(0)),
    packColumn('outOctets', 64, octets(1)),
  ];
  return { name: 'interface', rows: Object.keys(traffic), columns, partial: false };
}

/** The switches s1, s2 and s3 in a row, as discovered, with their history in a real Redis. */
async function startCampus() {
  const network = campus(true);
  network.run(10);
  const { context: base, redis } = await startRig(POLL_SECONDS);
  const { catalog, stored } = network.context;
  const settings = defaultSettings({
    agents: [...catalog.agents.values()],
    devices: [...catalog.devices.values()],
    intervals: { ...catalog.intervals, snmpMs: 1_000 * POLL_SECONDS },
  });
  const context: ManagerContext = {
    ...base,
    settings,
    stored,
    catalog: new Catalog(settings.inventory),
  };
  const server = await buildServer(context, [deviceRoutes], undefined);

  /** Two polls of a device, of which the second was `ageMs` ago. */
  async function measure(device: string, traffic: Traffic, ageMs = 0): Promise<void> {
    const partition = shardName(shardOf(device));
    await redis.hset(keys.leases, partition, JSON.stringify({ token: '1' }));
    const store = new PartitionStore(redis, partition, '1');
    const { progress, state: saved } = await store.load();
    const state = new State(saved);
    const evaluator = createEvaluator({ catalog: context.catalog, state }, settings);
    const firstMs = Date.now() - ageMs - 1_000 * POLL_SECONDS;
    for (const seconds of [0, POLL_SECONDS]) {
      const tables = [countersAfter(seconds, traffic)];
      const observation = { ...poll(firstMs + 1_000 * seconds, { device, tables }), agent: 'p1' };
      evaluator.evaluate(observation, () => {});
    }
    await store.commit({ progress, changes: state.takeChanges('hot'), outgoing: [] });
  }

  const get = async (path: string, query = {}) =>
    (await server.inject({ url: `/api/v1${path}`, query })).json();
  return { measure, get };
}

describe.runIf(needsPrograms('redis-server'))('lookups', () => {
  test('a link has the load of its busier end, and none if its polls are old or missing', async () => {
    const { measure, get } = await startCampus();
    expect(await get('/link-loads')).toEqual({ loads: [] });
    await measure('s1', { down: [1e6, 4e6], vlan1: [9e6, 9e6] });
    await measure('s2', { up: [6e6, 1e6] });
    await measure('s3', { up: [9e6, 9e6] }, 3_600_000);
    const load = {
      link: expect.stringMatching(/s1.*down.*s2.*up/),
      device: 's2',
      interface: 'up',
      speedBps: SPEED_BPS,
      inBps: 6e6,
      outBps: 1e6,
      utilizationPercent: 60,
    };
    expect(await get('/link-loads')).toEqual({ loads: [load] });
    expect(await get('/link-loads', { site: 'hq' })).toEqual({ loads: [load] });
    expect(await get('/link-loads', { site: 'branch' })).toEqual({ loads: [] });
  });

  test('the search finds the access port of an IP address, and of a MAC in any notation', async () => {
    const { get } = await startCampus();
    const place = { site: 'hq', device: 's3', onAccessPort: true };
    for (const q of ['10.0.0.13', ' 10.0.0.13 ', mac(13), '0200.0000.0013', '02-00-00-00-00-13']) {
      expect(await get('/search', { q }), q).toEqual({
        ports: [{ ...place, ip: '10.0.0.13', mac: mac(13), interface: 'p3' }],
        devices: [],
        totalDevices: 0,
      });
    }
    for (const q of ['10.0.0.12', mac(12)]) {
      expect(await get('/search', { q }), q).toMatchObject({
        ports: [{ ...place, interface: 'p2' }],
        devices: [{ name: 'h2' }],
      });
    }
    for (const q of ['10.0.0.77', mac(77)]) {
      expect(await get('/search', { q }), q).toEqual({ ports: [], devices: [], totalDevices: 0 });
    }
  });
});

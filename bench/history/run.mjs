// The evaluating stage with and without history, from SNMP polls to a real Redis.
// Run `npx tsc -b` first. Usage: node --expose-gc bench/history/run.mjs [devices] [--no-detectors]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPrivateServer } from '../../packages/cli/dist/servers/private-server.js';
import { REDIS_SERVER } from '../../packages/cli/dist/servers/redis-server.js';
import { chunkMs } from '../../packages/manager/dist/history/group.js';
import { tiersOf } from '../../packages/manager/dist/history/settings.js';
import * as manager from '../../packages/manager/dist/index.js';
import { keys } from '../../packages/manager/dist/store/keys.js';
import { PartitionStore } from '../../packages/manager/dist/store/partition-store.js';
import { packColumn } from '../../packages/proto/dist/index.js';

const DEVICES = Number(process.argv[2] ?? 10);
const PORTS = 48;
const MINUTES = 90;
const POLLS_PER_COMMIT = 10;

const names = Array.from({ length: DEVICES }, (_, index) => `sw-${index}`);
const rows = Array.from({ length: PORTS }, (_, index) => `Gi0/${index}`);
const inventory = {
  agents: [{ name: 'probe', site: 'hq', capture: [], flowExport: [] }],
  devices: names.map((name) => ({ name, site: 'hq', addresses: [], labels: {}, snmp: 'c' })),
  intervals: { pingMs: 5_000, snmpMs: 60_000, flowsMs: 5_000 },
};

/** Every port is busy and free of errors. */
function tableAt(minute) {
  const column = (name, bits, cell) =>
    packColumn(
      name,
      bits,
      rows.map((_, port) => BigInt(Math.round(cell(port + 1)))),
    );
  const grown = minute + Math.sin(minute) / 20;
  const perMinute = {
    Octets: 3e7,
    Unicast: 4e4,
    Multicast: 90,
    Broadcast: 30,
    Errors: 0,
    Discards: 0,
  };
  const counters = Object.entries(perMinute).flatMap(([name, rate]) =>
    ['in', 'out'].map((way) => column(way + name, 64, (port) => port * rate * grown)),
  );
  const levels = Object.entries({ speedBps: 1e9, operStatus: 1, adminStatus: 1, ifType: 6 });
  const gauges = levels.map(([name, value]) => column(name, 0, () => value));
  return { name: 'interface', rows, columns: [...counters, ...gauges], partial: false };
}

async function redisFigure(redis, ...fields) {
  const info = await redis.info();
  return fields.reduce((sum, field) => sum + Number(info.match(`${field}:([\\d.]+)`)[1]), 0);
}

function heldBytes() {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Kept alive, so that one run's garbage does not lower the next one's memory. */
const measured = [];

async function measure(redis, settings) {
  await redis.flushall();
  await redis.hset(keys.leases, 'shard-0', '{"token":"1"}');
  const store = new PartitionStore(redis, 'shard-0', '1');
  const { progress, state: saved } = await store.load();
  const tables = Array.from({ length: MINUTES }, (_, minute) => tableAt(minute));
  const heldBefore = heldBytes();
  const state = new manager.State(saved);
  const catalog = new manager.Catalog(inventory);
  const evaluator = manager.createEvaluator({ catalog, state }, settings);
  const commit = (tier) =>
    store.commit({ progress, changes: state.takeChanges(tier), outgoing: [] });
  const redisSeconds = () => redisFigure(redis, 'used_cpu_sys', 'used_cpu_user');
  const [startMs, redisBefore, cpuBefore] = [Date.now(), await redisSeconds(), process.cpuUsage()];

  for (const [minute, table] of tables.entries()) {
    const timeMs = startMs - (MINUTES - minute) * 60_000;
    for (const [index, device] of names.entries()) {
      const snmp = {
        device,
        status: 'ok',
        uptimeTicks: 6_000 * minute,
        tables: [table],
        quirks: [],
      };
      evaluator.evaluate({ type: 'snmp', agent: 'probe', timeMs, snmp }, () => {});
      if ((index + 1) % POLLS_PER_COMMIT === 0) await commit('hot');
    }
    if (minute % 5 === 4) await commit('cold');
  }

  const { user, system } = process.cpuUsage(cpuBefore);
  const seconds = (user + system) / 1e6 + (await redisSeconds()) - redisBefore;
  const managerBytes = heldBytes() - heldBefore;
  const stateBytes = await bytesOf(redis, await redis.keys(keys.map('shard-0', '*')));
  measured.push(evaluator);
  return { seconds, managerBytes, stateBytes };
}

async function bytesOf(redis, found) {
  const sizes = await Promise.all(found.map((key) => redis.memory('USAGE', key, 'SAMPLES', 0)));
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** Stores one whole chunk of a tier's latest frame, to learn what Redis takes for a row. */
async function rowBytes(redis, step) {
  const found = await redis.keys(keys.history(`*:${step / 1_000}:*`));
  const frames = await Promise.all(found.map((key) => redis.lindexBuffer(key, -1)));
  const [largest] = frames.sort((a, b) => b.length - a.length);
  const count = chunkMs(step) / (step || 60_000);
  await redis.del('chunk');
  for (let index = 0; index < count; index++) await redis.rpush('chunk', largest);
  return (await bytesOf(redis, ['chunk'])) / count / PORTS;
}

const folder = mkdtempSync(join(tmpdir(), 'netverdict-bench-'));
const server = await startPrivateServer(REDIS_SERVER, folder);
const redis = await manager.connectRedis(server.url, console);
try {
  const settings = manager.defaultSettings(inventory);
  settings.detectors.builtIn = !process.argv.includes('--no-detectors');
  const results = {};
  for (const enabled of [false, true]) {
    const history = { ...settings.history, enabled };
    const { seconds, managerBytes, stateBytes } = await measure(redis, { ...settings, history });
    results[enabled ? 'with history' : 'without'] = {
      samplesPerCpuSecond: Math.round((DEVICES * (PORTS + 1) * MINUTES) / seconds),
      managerBytesPerPort: Math.round(managerBytes / DEVICES / PORTS),
      redisStateBytesPerPort: Math.round(stateBytes / DEVICES / PORTS),
    };
  }
  console.table(results);

  const tiers = [];
  for (const { step, keep } of tiersOf(settings.history)) {
    // No day ends within the run. A day's row has the same columns as an hour's.
    const bytes = await rowBytes(redis, Math.min(step, 3_600_000));
    const kept = (keep + chunkMs(step) / 2) / (step || 60_000);
    const figures = { bytesPerRow: Math.round(bytes), bytesPerPort: Math.round(bytes * kept) };
    tiers.push({ stepSeconds: step / 1_000, rows: kept, ...figures });
  }
  console.table(tiers);
} finally {
  redis.disconnect();
  await server.stop();
  rmSync(folder, { recursive: true });
}

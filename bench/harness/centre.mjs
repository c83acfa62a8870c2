// Real managers, NATS and Redis, fed with simulated polls. Observations are dated in the past, so
// that minutes can pass faster than the clock; checkpoints are made as much more often.
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { subjects } from '@netverdict/proto';
import { Redis } from 'ioredis';
import { AGENT, batchesOf, POLL_MS, Switches } from '../loads/switches.mjs';
import { loopbackAddress } from './agent.mjs';
import { cpuDuring, netverdict, Program, sum, waitFor, writeText } from './processes.mjs';
import { connectTo, startNats, startRedis } from './servers.mjs';

const CHECKPOINT_MS = 300_000;
const FIRST_PORT = 7380;
const HEARTBEAT_MS = 2_000;
const WATCH_MS = 250;
const BATCHES_IN_FLIGHT = 64;
const SHARDS = Array.from({ length: 16 }, (_, shard) => `shard-${shard}`);

function writeConfig(switches, speed) {
  const config = {
    agents: [{ name: AGENT, site: 'hq' }],
    devices: switches.names.map((name, index) => ({
      name,
      address: loopbackAddress(index),
      snmp: 'all',
    })),
    credentials: { all: { version: '2c', community: 'public' } },
    streams: { checkpointEvery: `${Math.round(CHECKPOINT_MS / speed)}ms` },
  };
  return writeText('netverdict.yaml', JSON.stringify(config));
}

export class Centre {
  #published = 0;
  #timeMs;

  /** `minutes` is how many will be played in all, and `speed` how many in a minute of the clock. */
  static async start({ interfaces, minutes, speed, managers = 1 }) {
    const centre = new Centre();
    centre.switches = new Switches(interfaces);
    centre.speed = speed;
    centre.#timeMs = Date.now() - minutes * POLL_MS;
    await centre.#start(managers);
    return centre;
  }

  async #start(managerCount) {
    [this.nats, this.redis] = await Promise.all([startNats(), startRedis()]);
    await this.#startManagers(managerCount);
    this.bus = await connectTo(this.nats);
    this.store = new Redis(this.redis.url);
    this.heartbeats = setInterval(() => this.#beat(), HEARTBEAT_MS);
  }

  async #startManagers(managerCount) {
    const config = writeConfig(this.switches, this.speed);
    const servers = ['--nats', this.nats.url, '--redis', this.redis.url];
    this.managers = Array.from({ length: managerCount }, (_, index) => {
      const listen = `127.0.0.1:${FIRST_PORT + index}`;
      return new Program(netverdict(['manager', '-c', config, ...servers, '--listen', listen]));
    });
    for (const manager of this.managers) await manager.until(/Dashboard:/);
    this.programs = [...this.managers, this.redis, this.nats];
    await waitFor('a fair division of the partitions', async () => {
      const { managers, partitions } = await this.status();
      const shares = managers.map((manager) => manager.partitions);
      const isFair = Math.max(...shares) - Math.min(...shares) <= 2;
      return shares.length === managerCount && isFair && sum(shares) === partitions.length;
    });
  }

  /** Kills the managers. Resolves with the seconds until a new one has judged a further minute. */
  async crashAndRecover() {
    const startMs = performance.now();
    for (const manager of this.managers) await manager.kill();
    await this.#startManagers(1);
    await this.#feed(1, Infinity);
    await this.#drain();
    return (performance.now() - startMs) / 1_000;
  }

  async status() {
    return (await fetch(`http://127.0.0.1:${FIRST_PORT}/api/v1/status`)).json();
  }

  #beat() {
    const heartbeat = { addresses: [], gateways: [], collectors: [], droppedBatches: 0 };
    const [batch] = batchesOf({ type: 'heartbeat', timeMs: Date.now(), heartbeat });
    this.#publish(batch);
  }

  #publish({ shard, payload }) {
    return this.bus.append(subjects.observations(shard, AGENT), payload, `${this.#published++}`);
  }

  /** A count that the shards have committed to Redis. */
  async #committed(field) {
    const counts = SHARDS.map((shard) => this.store.hget(`netverdict:${shard}:progress`, field));
    return sum((await Promise.all(counts)).map(Number));
  }

  /** Resolves once all that was published is committed, and fails if any of it was refused. */
  async #drain() {
    const published = this.#published;
    await waitFor('the managers to catch up', async () => {
      for (const program of this.programs) program.assertAlive();
      return (await this.#committed('processed')) >= published;
    });
    if ((await this.#committed('setAside')) > 0) throw new Error(this.managers[0].output);
  }

  async #feed(minutes, speed) {
    const [firstMs, startMs] = [this.#timeMs, performance.now()];
    const inFlight = [];
    for (let minute = 0; minute < minutes; minute++, this.#timeMs += POLL_MS) {
      for (const batch of this.switches.minute(this.#timeMs)) {
        const earlyMs = startMs + (batch.timeMs - firstMs) / speed - performance.now();
        if (earlyMs >= 1) await sleep(earlyMs);
        if (inFlight.push(this.#publish(batch)) > BATCHES_IN_FLIGHT) await inFlight.shift();
      }
    }
    await Promise.all(inFlight);
  }

  /** Notes, until `signal` aborts, the age of the oldest uncommitted batch and the memory in use. */
  async #watch(signal) {
    const points = [];
    while (!signal.aborted) {
      const point = { atMs: performance.now(), published: this.#published };
      await fetch(`http://127.0.0.1:${FIRST_PORT}/healthz`).then((reply) => reply.text());
      point.answerMs = performance.now() - point.atMs;
      const processed = await this.#committed('processed');
      const waiting = points.find(({ published }) => published > processed) ?? point;
      point.lagSeconds = (performance.now() - waiting.atMs) / 1_000;
      point.residentMb = sum(this.programs.map((program) => program.residentMb));
      points.push(point);
      await sleep(WATCH_MS);
    }
    return points;
  }

  async #tokens() {
    return (await this.store.hvals('netverdict:leases')).map((lease) => JSON.parse(lease).token);
  }

  /** Plays minutes until they are committed. The CPU seconds are in the order of `programs`. */
  async play(minutes, speed = this.speed) {
    const tokensBefore = await this.#tokens();
    const done = new AbortController();
    const watching = this.#watch(done.signal);
    const cpuSeconds = await cpuDuring(this.programs, async () => {
      await this.#feed(minutes, speed);
      await this.#drain();
    });
    done.abort();
    const samples = minutes * this.switches.samplesPerMinute;
    const counters = minutes * this.switches.countersPerMinute;
    const leasesLost = (await this.#tokens()).filter(
      (token) => !tokensBefore.includes(token),
    ).length;
    return { samples, counters, cpuSeconds, leasesLost, points: await watching };
  }

  /** The bytes of all keys that match. */
  async storedMb(pattern) {
    const keys = (await this.store.scanStream({ match: pattern, count: 1_000 }).toArray()).flat();
    const sizes = await Promise.all(keys.map((key) => this.store.memory('USAGE', key)));
    return sum(sizes) / 1e6;
  }

  /** What Redis held twice while a child of it last rewrote the append-only file. */
  async copiedMb() {
    return /aof_last_cow_size:(\d+)/.exec(await this.store.info('persistence'))[1] / 1e6;
  }

  async stop() {
    clearInterval(this.heartbeats);
    this.store.disconnect();
    await this.bus.close();
    for (const program of this.programs) await program.kill();
    for (const { folder } of [this.nats, this.redis]) rmSync(folder, { recursive: true });
  }
}

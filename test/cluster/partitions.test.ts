import { connectRedis } from '@netverdict/manager';
import { connectBus } from '@netverdict/proto';
import { pino } from 'pino';
import { describe, expect, it } from 'vitest';
import { ClusterMember } from '../../packages/manager/src/cluster/cluster-member.ts';
import { renewLeases } from '../../packages/manager/src/cluster/leases.ts';
import { FencedError } from '../../packages/manager/src/store/fenced-writes.ts';
import { PartitionStore } from '../../packages/manager/src/store/partition-store.ts';
import { cleanUpLater, eventually, needsPrograms, startNats, startRedis } from '../kit/index.ts';

const log = pino({ level: 'silent' });
const NAMES = ['p0', 'p1', 'p2', 'p3'];
const PROGRESS = { position: 1, checkpoint: 0, processed: 1, setAside: 0 };

async function redisClient(server) {
  const redis = await connectRedis(server.url, log);
  cleanUpLater(() => redis.disconnect());
  return redis;
}

/** Counts its messages twice, in hot and in cold state, and announces both counts. */
function countingPartition(name) {
  const build = ({ state, send }) => {
    const [hot, cold] = [state.hot('hot'), state.cold('cold')];
    const count = (map) => map.set('n', (map.get('n') ?? 0) + 1);
    return {
      relearn: ({ data }) => data.length > 0 && count(cold),
      apply({ data, sequence }) {
        if (data.length === 0) throw new Error('empty');
        [hot, cold].forEach(count);
        const text = `${hot.get('n')}/${cold.get('n')}`;
        send({ subject: `out.${name}`, data: Buffer.from(text), id: `out-${sequence}` });
      },
    };
  };
  return { name, stream: 'TEST', subject: `in.${name}`, build };
}

async function cluster() {
  const [nats, redisServer] = await Promise.all([startNats(), startRedis()]);
  const bus = await connectBus({ url: nats.url, name: 'test', log });
  const abort = new AbortController();
  cleanUpLater(() => bus.close());
  cleanUpLater(() => abort.abort());
  await bus.ensureStream({
    name: 'TEST',
    subjects: ['in.*', 'out.*'],
    maxAgeMs: 600_000,
    maxBytes: 1e7,
    replicas: 1,
  });
  const outputs = [];
  void (async () => {
    const from = { stream: 'TEST', subject: 'out.*', after: 0 };
    for await (const { subject, data } of bus.follow(from, abort.signal))
      outputs.push([subject, String(Buffer.from(data))]);
  })();

  let rounds = 0;
  return {
    nats,
    redisServer,
    bus,
    async join(id) {
      const redis = await redisClient(redisServer);
      const member = new ClusterMember({
        id,
        partitions: NAMES.map(countingPartition),
        inventoryDigest: () => '',
        redis,
        bus,
        log,
      });
      await member.start();
      cleanUpLater(() => member.stop());
      return { member, redis };
    },
    /** Sends to every partition, and expects each message so far to be counted exactly once. */
    async sendAndCheck(whileWaiting = async () => {}) {
      for (const end = rounds + 20; rounds < end; rounds++) {
        for (const name of NAMES)
          await eventually(() => bus.append(`in.${name}`, 'x', `${name}-${rounds}`));
      }
      await whileWaiting();
      const expected = Array.from({ length: rounds }, (_, n) => `${n + 1}/${n + 1}`);
      await eventually(() => expect(outputs).toHaveLength(rounds * NAMES.length));
      for (const name of NAMES) {
        expect(
          outputs.filter(([subject]) => subject === `out.${name}`).map(([, text]) => text),
        ).toEqual(expected);
      }
    },
  };
}

describe.runIf(needsPrograms('redis-server'))('partitions under leases', () => {
  it('shares them out, and takes over from a manager that vanishes', async () => {
    const { join, sendAndCheck } = await cluster();
    const a = await join('a');
    await sendAndCheck();
    const b = await join('b');
    await eventually(() => {
      const owners = Object.values(b.member.view.leases).map(({ owner }) => owner);
      expect(owners.sort()).toEqual(['a', 'a', 'b', 'b']);
    });
    await sendAndCheck();
    a.redis.disconnect();
    await sendAndCheck();
  });

  it('carries on after Redis and NATS were killed', async () => {
    const { join, sendAndCheck, nats, redisServer } = await cluster();
    await join('a');
    await sendAndCheck();
    await redisServer.stop('SIGKILL');
    await sendAndCheck(() => redisServer.startAgain());
    await nats.stop('SIGKILL');
    await nats.startAgain();
    await sendAndCheck();
  });

  it('sets a bad message aside and goes on', async () => {
    const { join, sendAndCheck, bus } = await cluster();
    const { redis } = await join('a');
    await bus.append('in.p0', '', 'bad');
    await sendAndCheck();
    expect(await redis.hget('netverdict:p0:progress', 'setAside')).toBe('1');
    expect(JSON.parse(await redis.lindex('netverdict:set-aside', 0))).toMatchObject({
      reason: 'empty',
    });
  });

  it("stores any plain data, and refuses an earlier owner's writes", async () => {
    const redis = await redisClient(await startRedis());
    async function own(manager) {
      const { leases } = await renewLeases(redis, {
        manager,
        partitions: ['p'],
        held: {},
        leaving: false,
      });
      return new PartitionStore(redis, 'p', leases.p.token);
    }
    const write = (store, saved) =>
      store.commit({ progress: PROGRESS, outgoing: [], changes: [{ map: 'm', key: '', saved }] });
    const saved = {
      levels: Float32Array.of(1.5, Number.NaN),
      most: 2n ** 64n - 1n,
      far: Number.POSITIVE_INFINITY,
    };

    const earlier = await own('a');
    await write(earlier, saved);
    await renewLeases(redis, { manager: 'a', partitions: ['p'], held: {}, leaving: true });
    const later = await own('b');
    await expect(write(earlier, 'late')).rejects.toThrow(FencedError);
    expect((await later.load()).state.get('m').get('')).toEqual(saved);
  });
});

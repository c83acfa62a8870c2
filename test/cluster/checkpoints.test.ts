import { connectRedis } from '@netverdict/manager';
import { connectBus } from '@netverdict/proto';
import { pino } from 'pino';
import { expect, test, vi } from 'vitest';
import { ClusterMember } from '../../packages/manager/src/cluster/cluster-member.ts';
import { PartitionStore } from '../../packages/manager/src/store/partition-store.ts';
import { cleanUpLater, eventually, needsPrograms, startNats, startRedis } from '../kit/index.ts';

const log = pino({ level: 'silent' });
const ENTRIES = 1_050;

/** Each message overwrites every entry of a large cold map. */
function build({ state }) {
  const large = state.cold('large', { mayRunAhead: true, save: (n) => n, restore: (n) => n });
  function apply({ sequence }) {
    for (let entry = 0; entry < ENTRIES; entry++) large.set(`${entry}`, sequence);
  }
  return { apply, relearn: apply };
}

test.runIf(needsPrograms('redis-server'))('a large checkpoint is stored in slices', async () => {
  const [nats, redisServer] = await Promise.all([startNats(), startRedis()]);
  const bus = await connectBus({ url: nats.url, name: 'test', log });
  const redis = await connectRedis(redisServer.url, log);
  cleanUpLater(() => bus.close());
  cleanUpLater(() => redis.disconnect());
  const limits = { maxAgeMs: 600_000, maxBytes: 1e7, replicas: 1 };
  await bus.ensureStream({ name: 'TEST', subjects: ['in'], ...limits });
  await bus.append('in', 'x', 'first');
  const commit = vi.spyOn(PartitionStore.prototype, 'commit');
  const load = () => new PartitionStore(redis, 'p', '').load();

  const partitions = [{ name: 'p', stream: 'TEST', subject: 'in', build }];
  const options = { id: 'a', partitions, inventoryDigest: () => '', redis, bus, log };
  const member = new ClusterMember(options);
  await member.start();
  await eventually(async () => expect((await load()).progress.position).toBe(1));
  await member.stop();

  const { progress, state } = await load();
  expect(progress.checkpoint).toBe(1);
  expect([...state.get('large').values()]).toEqual(Array(ENTRIES).fill(1));
  expect(Math.max(...commit.mock.calls.map(([{ changes }]) => changes.length))).toBe(100);
});

import { describe, expect, it } from 'vitest';
import { State } from '../store/state.ts';
import { DELIVERY_LOG_MAP, DeliveryQueue } from './delivery-queue.ts';
import { notificationOf } from './notification.ts';
import { testIncident } from './test-notification.ts';

function queueOf(...messages) {
  const state = new State();
  const queue = new DeliveryQueue(state);
  for (const [id, event] of messages) {
    queue.add(
      { receiver: 'noc', notification: notificationOf(event, { ...testIncident(0), id }) },
      0,
    );
  }
  const log = () =>
    state.takeChanges('hot').flatMap(({ map, saved }) => (map === DELIVERY_LOG_MAP && saved) || []);
  return { queue, log };
}

describe('DeliveryQueue', () => {
  it("holds an incident's later messages behind a failing one, but not those of others", () => {
    const { queue } = queueOf(['a', 'opened'], ['a', 'cleared'], ['b', 'opened']);
    const order = [];
    queue.failed(queue.next('noc', 0), { type: 'retry' }, 'down', 0);
    for (const nowMs of [1, 2, 1_000, 1_001]) {
      const delivery = queue.next('noc', nowMs);
      order.push(delivery?.notification.key);
      if (delivery) queue.delivered(delivery, nowMs);
    }
    expect(order).toEqual(['b-1-opened', undefined, 'a-1-opened', 'a-1-cleared']);
  });

  it('leaves the whole receiver alone for as long as it asks', () => {
    const { queue } = queueOf(['a', 'opened'], ['b', 'opened']);
    queue.failed(queue.next('noc', 0), { type: 'retry', afterMs: 30_000 }, 'busy', 0);
    expect(queue.next('noc', 29_999)).toBeUndefined();
    expect(queue.next('noc', 30_000).notification.key).toBe('a-1-opened');
  });

  it.each([
    ['a final refusal', { type: 'permanent' }, 0],
    ['a day of retries', { type: 'retry' }, 86_400_000],
  ])('gives up after %s, and logs why', (_, failure, nowMs) => {
    const { queue, log } = queueOf(['a', 'opened']);
    queue.failed(queue.next('noc', 0), failure, 'no', nowMs);
    expect(queue.isEmpty('noc')).toBe(true);
    expect(log()).toMatchObject([{ status: 'failed', error: 'no', attempts: 1 }]);
  });

  it('is bounded, and logs what it had to drop', () => {
    const { queue, log } = queueOf(
      ...Array.from({ length: 10_001 }, (_, id) => [`i${id}`, 'opened']),
    );
    expect(queue.next('noc', 0).notification.incident.id).toBe('i1');
    const records = log();
    expect(records).toHaveLength(5_000);
    expect(records.filter(({ status }) => status === 'failed')).toMatchObject([
      { incidentId: 'i0' },
    ]);
  });
});

import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { subjects } from '@netverdict/proto';
import { describe, expect, it } from 'vitest';
import { testIncident } from '../../packages/manager/src/notify/test-notification.ts';
import { startCentre } from '../cluster/centre.ts';
import {
  cleanUpLater,
  eventually,
  needsPrograms,
  runCli,
  startWebhookReceiver,
} from '../kit/index.ts';

async function centre(notify) {
  // No agent runs, and at this interval none is missed.
  const { bus, startManager } = await startCentre({ notify, intervals: { ping: '1h' } });
  function announce(event, changes) {
    const incident = { ...testIncident(Date.now()), ...changes };
    const data = JSON.stringify({ formatVersion: 1, event, notify: true, incident });
    return bus.append(subjects.incidents(event, incident.site), data, `${incident.id}-${event}`);
  }
  return { startManager, announce };
}

const logOf = async (manager) => (await manager.get('/deliveries')).deliveries;

describe.runIf(needsPrograms('redis-server'))('delivery by running managers', () => {
  it('retries under the same key after the manager was killed', async () => {
    const receiver = Object.assign(await startWebhookReceiver(), { status: 503 });
    const { startManager, announce } = await centre([
      { name: 'noc', type: 'webhook', url: receiver.url },
    ]);
    const first = await startManager();
    await announce('opened', { id: 'a' });
    await eventually(async () => {
      expect(await logOf(first)).toMatchObject([{ status: 'pending', error: 'answered HTTP 503' }]);
    });
    await first.process.stop('SIGKILL');
    receiver.status = 200;

    const second = await startManager();
    await eventually(async () =>
      expect(await logOf(second)).toMatchObject([{ status: 'delivered' }]),
    );
    const keys = receiver.requests.map(({ headers }) => headers['idempotency-key']);
    expect(new Set(keys)).toEqual(new Set(['a-1-opened']));
    expect((await runCli(['notify', 'log', '--url', second.url])).stdout).toMatch(
      /noc +a +opened +delivered/,
    );
  });

  it('shrinks a storm for a receiver with a size limit, and waits as it is told', async () => {
    const seen = [];
    const server = createServer(async (request, response) => {
      const { incident } = await json(request);
      const isTooLarge = Number(request.headers['content-length']) > 4_000;
      const status = isTooLarge ? 413 : seen.some((entry) => entry.status === 429) ? 200 : 429;
      seen.push({ status, incident, atMs: Date.now() });
      response.writeHead(status, { 'retry-after': '3' }).end();
    }).listen(0, '127.0.0.1');
    cleanUpLater(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    const { startManager, announce } = await centre([{ name: 'noc', type: 'webhook', url }]);
    await startManager();
    await announce('opened', { affected: Array.from({ length: 10_000 }, (_, n) => `host-${n}`) });

    await eventually(() => expect(seen.map(({ status }) => status)).toEqual([413, 429, 200]));
    expect(seen[2].incident.affectedTotal).toBe(10_000);
    expect(seen[2].atMs - seen[1].atMs).toBeGreaterThanOrEqual(3_000);
  });

  it('notifies and escalates once each with two managers', async () => {
    const { url, requests } = await startWebhookReceiver();
    const { startManager, announce } = await centre([
      { name: 'noc', type: 'webhook', url: `${url}/noc` },
      { name: 'lead', type: 'webhook', url: `${url}/lead`, after: '1s' },
    ]);
    await Promise.all([startManager(), startManager()]);
    const heard = (name) =>
      requests.filter(({ path }) => path.endsWith(name)).map(({ body }) => body.event);
    await announce('opened', { id: 'a' });
    await eventually(() => expect(heard('lead')).toEqual(['opened']));
    await announce('cleared', { id: 'a', revision: 2 });
    await eventually(() => expect(requests).toHaveLength(4));
    expect([heard('noc'), heard('lead')]).toEqual(Array(2).fill(['opened', 'cleared']));
  });
});

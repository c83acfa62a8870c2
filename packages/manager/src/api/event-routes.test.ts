import Fastify from 'fastify';
import { expect, it, onTestFinished } from 'vitest';
import { eventRoutes } from './event-routes.ts';

it('ends the event stream after a disconnect from NATS, however brief', async () => {
  let deliver;
  const bus = {
    connected: true,
    disconnects: 3,
    subscribe(_subject, handle) {
      deliver = (text) => handle({ data: Buffer.from(text) });
      return { stop() {} };
    },
  };
  const server = Fastify({ forceCloseConnections: true });
  onTestFinished(() => server.close());
  eventRoutes(server, { bus });
  const url = await server.listen({ host: '127.0.0.1', port: 0 });
  const events = (await fetch(`${url}/events`)).body.getReader();
  await events.read();

  deliver('before');
  expect(Buffer.from((await events.read()).value).toString()).toContain('before');
  bus.disconnects++;
  deliver('after');
  await expect(events.read()).rejects.toThrow();
});

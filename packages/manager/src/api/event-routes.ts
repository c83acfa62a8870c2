import { ANY, subjects } from '@netverdict/proto';
import type { Routes } from './route-context.ts';

const KEEP_ALIVE_MS = 5_000;
/** A reader that falls this far behind is cut off, and catches up when it connects again. */
const MAX_UNSENT_BYTES = 16 * 1024 * 1024;

export const eventRoutes: Routes = (api, { bus }) => {
  const schema = { summary: 'Incident events as they happen, as server-sent events' };
  api.get('/events', { schema }, (_request, reply) => {
    const stream = reply.hijack().raw;
    stream.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
    const { disconnects } = bus;
    const send = (event: string, json: string): undefined => {
      const mayHaveMissed = !bus.connected || bus.disconnects !== disconnects;
      if (mayHaveMissed || stream.writableLength > MAX_UNSENT_BYTES) stream.destroy();
      else stream.write(`event: ${event}\ndata: ${json.replace(/[\r\n]/g, ' ')}\n\n`);
    };
    const subscription = bus.subscribe(subjects.incidents(ANY, ANY), ({ data }) =>
      send('incident', new TextDecoder().decode(data)),
    );
    const keepAlive = setInterval(() => send('alive', '{}'), KEEP_ALIVE_MS);
    stream.on('close', () => {
      clearInterval(keepAlive);
      subscription.stop();
    });
    send('alive', '{}');
  });
};

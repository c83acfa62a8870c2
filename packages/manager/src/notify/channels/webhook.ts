import { z } from 'zod';
import type { Channel } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { headersSchema, proxySchema, sendHttp, urlSchema } from './http.ts';

const schema = routeSchema.extend({
  type: z.literal('webhook'),
  url: urlSchema,
  proxy: proxySchema,
  headers: headersSchema,
});

export const webhook: Channel<typeof schema> = {
  schema,
  async send(
    { url, proxy, headers },
    { key, event, incident, affectedTotal },
    signal,
  ): Promise<void> {
    const body = { event, incident: { ...incident, affectedTotal } };
    await sendHttp({ url: url.reveal(), proxy, headers, key, body }, signal);
  },
};

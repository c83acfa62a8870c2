import { z } from 'zod';
import type { Channel } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { headersSchema, sendHttp, urlSchema } from './http.ts';

const schema = routeSchema.extend({
  type: z.literal('webhook'),
  url: urlSchema,
  headers: headersSchema,
});

export const webhook: Channel<typeof schema> = {
  schema,
  async send({ url, headers }, { key, event, incident, affectedTotal }, signal): Promise<void> {
    const body = { event, incident: { ...incident, affectedTotal } };
    await sendHttp({ url: url.reveal(), headers, key, body }, signal);
  },
};

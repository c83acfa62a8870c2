import { secretSchema } from '@netverdict/proto';
import { z } from 'zod';
import type { Channel } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { headline, oneLine } from '../wording.ts';
import { headersSchema, proxySchema, sendHttp, urlSchema } from './http.ts';

const SMS_CHARACTERS = 160;

const schema = routeSchema.extend({
  type: z.literal('sms'),
  url: urlSchema.describe("The gateway's endpoint"),
  proxy: proxySchema,
  to: z.string().min(1).describe('One phone number; give each person a receiver'),
  format: z.enum(['form', 'json', 'query']).default('form').describe('How the fields are sent'),
  toField: z.string().min(1).default('to'),
  textField: z.string().min(1).default('text'),
  fields: z.record(z.string(), secretSchema).default({}).describe('Further fields, such as a key'),
  headers: headersSchema,
});

export const sms: Channel<typeof schema> = {
  schema,
  async send(receiver, notification, signal): Promise<void> {
    const fields = new URLSearchParams();
    for (const [name, value] of Object.entries(receiver.fields)) fields.set(name, value.reveal());
    fields.set(receiver.toField, receiver.to);
    fields.set(receiver.textField, oneLine(headline(notification), SMS_CHARACTERS));

    const request = { proxy: receiver.proxy, headers: receiver.headers, key: notification.key };
    const url = new URL(receiver.url.reveal());
    if (receiver.format === 'query') {
      for (const [name, value] of fields) url.searchParams.set(name, value);
      await sendHttp({ ...request, url: url.href, method: 'GET' }, signal);
    } else {
      const body = receiver.format === 'json' ? Object.fromEntries(fields) : fields;
      await sendHttp({ ...request, url: url.href, body }, signal);
    }
  },
};

import { z } from 'zod';
import type { Channel } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { detailLines, headline } from '../wording.ts';
import { proxySchema, sendHttp, urlSchema } from './http.ts';

const schema = routeSchema.extend({
  type: z.literal('slack'),
  url: urlSchema.describe('An incoming webhook of Slack, Mattermost or the like'),
  proxy: proxySchema,
});

/** Slack reads `<...>` as a link or a mention, and Mattermost a bare `@channel`. */
function asText(text: string): string {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('@', '@\u200b');
}

/** Slack answers with a bare code, such as `channel_is_archived`. */
function reasonIn(body: string): string | undefined {
  return /^[a-z_]+$/.exec(body.trim())?.[0];
}

export const slack: Channel<typeof schema> = {
  schema,
  async send({ url, proxy }, notification, signal): Promise<void> {
    const text = asText([headline(notification), ...detailLines(notification)].join('\n'));
    const body = { text, mrkdwn: false, unfurl_links: false };
    await sendHttp({ url: url.reveal(), proxy, key: notification.key, body, reasonIn }, signal);
  },
};

import { type Severity, secretSchema } from '@netverdict/proto';
import { z } from 'zod';
import type { Channel, Notification } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { affectedText, oneLine } from '../wording.ts';
import { proxySchema, sendHttp, urlSchema } from './http.ts';

const schema = routeSchema.extend({
  type: z.literal('pagerduty'),
  routingKey: secretSchema.describe('The integration key of an Events API v2 integration'),
  url: urlSchema.prefault('https://events.pagerduty.com/v2/enqueue'),
  proxy: proxySchema,
});

const SEVERITY: Record<Severity, string> = {
  critical: 'critical',
  major: 'error',
  minor: 'warning',
  warning: 'warning',
  indeterminate: 'info',
};

function payloadOf(notification: Notification): object {
  const { summary, cause, site, severity, openedAt, advice, evidence } = notification.incident;
  return {
    summary: oneLine(summary),
    source: cause.device ?? cause.segment ?? cause.agent ?? site,
    severity: SEVERITY[severity],
    timestamp: openedAt,
    component: cause.interface,
    group: site,
    class: cause.kind,
    custom_details: {
      advice,
      cause,
      affected: affectedText(notification),
      evidence: evidence.map(({ text }) => oneLine(text)),
    },
  };
}

/** An invalid event is answered with a list of what is wrong with it. */
function reasonIn(body: string): string | undefined {
  const { errors } = JSON.parse(body);
  return Array.isArray(errors) ? errors.join('; ') : undefined;
}

/** Events API v2. One incident is one alert there, through `dedup_key`. */
export const pagerduty: Channel<typeof schema> = {
  schema,
  async send({ url, proxy, routingKey }, notification, signal): Promise<void> {
    const action =
      notification.event === 'cleared'
        ? { event_action: 'resolve' }
        : { event_action: 'trigger', client: 'Netverdict', payload: payloadOf(notification) };
    const alert = {
      routing_key: routingKey.reveal(),
      dedup_key: `netverdict-${notification.incident.id}`,
    };
    const body = { ...alert, ...action };
    await sendHttp({ url: url.reveal(), proxy, key: notification.key, body, reasonIn }, signal);
  },
};

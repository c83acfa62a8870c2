import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Channel, Notification, Standing } from '../channel.ts';
import { standingOf } from '../notification.ts';
import { routeSchema } from '../route.ts';
import { affectedText } from '../wording.ts';
import { headersSchema, sendHttp, urlSchema } from './http.ts';

/** Without an end, Alertmanager would resolve the alert whenever Netverdict fell silent. */
const OPEN_FOR_MS = 30 * 86_400_000;

const schema = routeSchema.extend({
  type: z.literal('alertmanager'),
  url: urlSchema.describe('The address of Alertmanager, such as http://127.0.0.1:9093'),
  headers: headersSchema,
});

function alertOf(notification: Notification, standing: Standing, isOver: boolean): object {
  const { id, summary, advice, openedAt, updatedAt, cause } = notification.incident;
  return {
    labels: {
      alertname: standing.kind,
      severity: standing.severity,
      site: standing.site,
      incident: id,
    },
    annotations: {
      summary,
      description: advice,
      device: cause.device,
      affected: affectedText(notification) || undefined,
    },
    startsAt: openedAt,
    endsAt: isOver ? updatedAt : new Date(Date.now() + OPEN_FOR_MS).toISOString(),
  };
}

/** API v2. Labels identify an alert there, so a change of them ends one and starts another. */
export const alertmanager: Channel<typeof schema> = {
  schema,
  send({ url, headers }, notification, signal): Promise<void> {
    const { incident, previous, event, key } = notification;
    const standing = standingOf(incident);
    const body = [alertOf(notification, standing, event === 'cleared')];
    if (previous && !isDeepStrictEqual(previous, standing)) {
      body.push(alertOf(notification, previous, true));
    }
    const endpoint = new URL(url.reveal());
    endpoint.pathname = endpoint.pathname.replace(/(\/api\/v2\/alerts)?\/?$/, '/api/v2/alerts');
    return sendHttp({ url: endpoint.href, headers, key, body }, signal);
  },
};

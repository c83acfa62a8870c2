import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Channel, Notification, Standing } from '../channel.ts';
import { standingOf } from '../notification.ts';
import { routeSchema } from '../route.ts';
import { affectedText } from '../wording.ts';
import { headersSchema, proxySchema, sendHttp, urlSchema } from './http.ts';

/** Without an end, Alertmanager would resolve the alert whenever Netverdict fell silent. */
const OPEN_FOR_MS = 30 * 86_400_000;
/** The `Date` of an answer is taken a moment after its alerts were judged. */
const DATE_MARGIN_MS = 1_000;

const schema = routeSchema.extend({
  type: z.literal('alertmanager'),
  url: urlSchema.describe('The address of Alertmanager, such as http://127.0.0.1:9093'),
  proxy: proxySchema,
  headers: headersSchema,
});

function alertOf(notification: Notification, standing: Standing, endsMs: number): object {
  const { id, summary, advice, openedAt, cause } = notification.incident;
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
    endsAt: new Date(Math.max(endsMs, Date.parse(openedAt))).toISOString(),
  };
}

/** Labels identify an alert there, so a change of them ends one and starts another. */
function splitStandings({ incident, previous, event }: Notification): {
  firing: Standing[];
  ended: Standing[];
} {
  const current = standingOf(incident);
  const outdated = previous && !isDeepStrictEqual(previous, current) ? [previous] : [];
  if (event === 'cleared') return { firing: [], ended: [current, ...outdated] };
  return { firing: [current], ended: outdated };
}

/** API v2. */
export const alertmanager: Channel<typeof schema> = {
  schema,
  async send({ url, proxy, headers }, notification, signal): Promise<void> {
    const endpoint = new URL(url.reveal());
    endpoint.pathname = endpoint.pathname.replace(/(\/api\/v2\/alerts)?\/?$/, '/api/v2/alerts');
    const { firing, ended } = splitStandings(notification);

    function post(endedMs: number): Promise<Headers> {
      const body = [
        ...firing.map((standing) => alertOf(notification, standing, Date.now() + OPEN_FOR_MS)),
        ...ended.map((standing) => alertOf(notification, standing, endedMs)),
      ];
      return sendHttp({ url: endpoint.href, proxy, headers, key: notification.key, body }, signal);
    }

    const endedMs = Date.parse(notification.incident.updatedAt);
    const answer = await post(endedMs);
    // Alertmanager ignores an end that by its own clock has not come yet, and keeps the later one.
    const itsNowMs = Date.parse(answer.get('date') ?? '');
    if (ended.length > 0 && itsNowMs - DATE_MARGIN_MS < endedMs) {
      await post(itsNowMs - DATE_MARGIN_MS);
    }
  },
};

import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { connect } from 'node:net';
import { hostname } from 'node:os';
import { finished } from 'node:stream/promises';
import type { Severity } from '@netverdict/proto';
import { z } from 'zod';
import type { Channel, Notification } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { headline, oneLine } from '../wording.ts';
import { hostSchema, portSchema } from './host.ts';

const LOCAL0 = 16;
/** At four bytes each, with the header, this stays within the 2048 bytes of RFC 5426. */
const MAX_TEXT_CHARACTERS = 400;

const schema = routeSchema.extend({
  type: z.literal('syslog'),
  host: hostSchema,
  port: portSchema.default(514),
  transport: z.enum(['udp', 'tcp']).default('udp'),
  facility: z.int().min(0).max(23).default(LOCAL0).describe('16 is local0'),
});

/** The mapping of RFC 5674, section 2. */
const LEVELS: Record<Severity | 'cleared', number> = {
  critical: 1,
  major: 2,
  minor: 3,
  warning: 4,
  indeterminate: 5,
  cleared: 5,
};

/** RFC 5424. The mark before the text declares it as UTF-8. */
function format(notification: Notification, facility: number): Buffer {
  const { event, incident, key } = notification;
  const priority = 8 * facility + LEVELS[event === 'cleared' ? event : incident.severity];
  const origin = `${hostname().replace(/[^!-~]/g, '') || '-'} netverdict -`;
  const text = `${oneLine(headline(notification), MAX_TEXT_CHARACTERS)} (${key})`;
  return Buffer.from(`<${priority}>1 ${incident.updatedAt} ${origin} ${event} - \ufeff${text}`);
}

async function sendUdp(message: Buffer, host: string, port: number): Promise<void> {
  const { address, family } = await lookup(host);
  const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
  await new Promise<void>((resolve, reject) => {
    socket.on('error', reject);
    socket.send(message, port, address, (error) => (error ? reject(error) : resolve()));
  }).finally(() => socket.close());
}

/** Framed by octet counting (RFC 6587). */
async function sendTcp(
  message: Buffer,
  host: string,
  port: number,
  signal: AbortSignal,
): Promise<void> {
  const socket = connect({ host, port });
  socket.end(Buffer.concat([Buffer.from(`${message.length} `), message]));
  await finished(socket, { readable: false, signal }).finally(() => socket.destroy());
}

export const syslog: Channel<typeof schema> = {
  schema,
  send({ host, port, transport, facility }, notification, signal): Promise<void> {
    const message = format(notification, facility);
    return transport === 'udp'
      ? sendUdp(message, host, port)
      : sendTcp(message, host, port, signal);
  },
};

import { secretSchema } from '@netverdict/proto';
import { z } from 'zod';
import { type Channel, DeliveryError, type Failure } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { detailLines, headline } from '../wording.ts';
import { hostSchema, portSchema } from './host.ts';

const STEP_TIMEOUT_MS = 10_000;
const SMTP_TOO_LARGE = 552;

const mailboxSchema = z.string().regex(/^[^\p{Cc}@]+@[^\p{Cc}@]+$/u, 'expected an e-mail address');

const schema = routeSchema.extend({
  type: z.literal('email'),
  host: hostSchema.describe('The SMTP server'),
  port: portSchema.optional().describe('By default 587 with starttls, 465 with tls, 25 with none'),
  security: z.enum(['starttls', 'tls', 'none']).default('starttls'),
  user: z.string().optional(),
  password: secretSchema.optional(),
  from: mailboxSchema,
  to: z.union([mailboxSchema, z.array(mailboxSchema).min(1).max(100)]),
});

const DEFAULT_PORTS = { starttls: 587, tls: 465, none: 25 };

interface SmtpError extends Error {
  code?: string;
  responseCode?: number;
}

/** RFC 5321: 5xx is final. A refused login is retried, since an operator can mend it. */
function failureOf({ code, responseCode = 0 }: SmtpError): Failure {
  if (responseCode === SMTP_TOO_LARGE) return { type: 'too-large' };
  const isAboutTheMail = code === 'EENVELOPE' || code === 'EMESSAGE';
  return { type: responseCode >= 500 && isAboutTheMail ? 'permanent' : 'retry' };
}

export const email: Channel<typeof schema> = {
  schema,
  async send({ host, port, security, user, password, from, to }, notification): Promise<void> {
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      host,
      port: port ?? DEFAULT_PORTS[security],
      secure: security === 'tls',
      requireTLS: security === 'starttls',
      ignoreTLS: security === 'none',
      auth: user === undefined ? undefined : { user, pass: password?.reveal() },
      connectionTimeout: STEP_TIMEOUT_MS,
      greetingTimeout: STEP_TIMEOUT_MS,
      socketTimeout: STEP_TIMEOUT_MS,
    });
    try {
      await transport.sendMail({
        from,
        to,
        subject: headline(notification),
        text: [notification.incident.summary, '', ...detailLines(notification)].join('\n'),
        // A retry keeps its id, and all mails of one incident form a thread.
        messageId: `<${notification.key}@netverdict.invalid>`,
        references: `<${notification.incident.id}@netverdict.invalid>`,
        headers: { 'Auto-Submitted': 'auto-generated' },
      });
    } catch (error) {
      throw new DeliveryError((error as Error).message, failureOf(error as SmtpError));
    } finally {
      transport.close();
    }
  },
};

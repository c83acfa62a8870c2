import { secretSchema } from '@netverdict/proto';
import type { SendMailOptions, Transporter } from 'nodemailer';
import { z } from 'zod';
import { type Channel, DeliveryError, type Failure, type Notification } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { detailLines, headline } from '../wording.ts';
import { hostSchema, portSchema } from './host.ts';

const STEP_TIMEOUT_MS = 10_000;
const SMTP_LOGIN_REQUIRED = 530;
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

interface Receipt {
  rejected?: string[];
  rejectedErrors?: SmtpError[];
}

type Receiver = z.output<typeof schema>;

/** RFC 5321: 5xx is final. A refused or missing login is retried, since an operator can mend it. */
function failureOf({ code, responseCode = 0 }: SmtpError): Failure {
  if (responseCode === SMTP_TOO_LARGE) return { type: 'too-large' };
  if (responseCode === SMTP_LOGIN_REQUIRED) return { type: 'retry' };
  const isAboutTheMail = code === 'EENVELOPE' || code === 'EMESSAGE';
  return { type: responseCode >= 500 && isAboutTheMail ? 'permanent' : 'retry' };
}

/** The library calls a mail sent as soon as one of its recipients is accepted. */
function requireAllAccepted({ rejected = [], rejectedErrors = [] }: Receipt): void {
  if (rejected.length === 0) return;
  const mayPass = rejectedErrors.some((error) => failureOf(error).type === 'retry');
  throw new DeliveryError(
    `sent to all but ${rejected.join(', ')}: ${rejectedErrors[0]?.message}`,
    mayPass ? { type: 'retry', unreached: rejected } : { type: 'permanent' },
  );
}

async function openTransport(receiver: Receiver): Promise<Transporter> {
  const { host, port, security, user, password } = receiver;
  const { createTransport } = await import('nodemailer');
  return createTransport({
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
}

function mailOf({ from, to }: Receiver, notification: Notification): SendMailOptions {
  const { incident, key, unreached } = notification;
  return {
    from,
    to,
    envelope: unreached && { from, to: unreached },
    subject: headline(notification),
    text: [incident.summary, '', ...detailLines(notification)].join('\n'),
    // A retry keeps its id, and all mails of one incident form a thread.
    messageId: `<${key}@netverdict.invalid>`,
    references: `<${incident.id}@netverdict.invalid>`,
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
}

export const email: Channel<typeof schema> = {
  schema,
  async send(receiver, notification): Promise<void> {
    const transport = await openTransport(receiver);
    const receipt: Receipt = await transport
      .sendMail(mailOf(receiver, notification))
      .catch((error: SmtpError) => {
        throw new DeliveryError(error.message, failureOf(error));
      })
      .finally(() => transport.close());
    requireAllAccepted(receipt);
  },
};

import { z } from 'zod';
import { refuseRepeatedNames } from '../input/named-list.ts';
import type { Channel, Notification } from './channel.ts';
import { alertmanager } from './channels/alertmanager.ts';
import { email } from './channels/email.ts';
import { pagerduty } from './channels/pagerduty.ts';
import { slack } from './channels/slack.ts';
import { sms } from './channels/sms.ts';
import { snmpTrap } from './channels/snmp-trap.ts';
import { syslog } from './channels/syslog.ts';
import { webhook } from './channels/webhook.ts';

const MAX_RECEIVERS = 200;
const SEND_TIMEOUT_MS = 10_000;

const CHANNELS = {
  webhook,
  email,
  slack,
  pagerduty,
  alertmanager,
  syslog,
  'snmp-trap': snmpTrap,
  sms,
};

type ReceiverSchema = (typeof CHANNELS)[keyof typeof CHANNELS]['schema'];
const schemas = Object.values(CHANNELS).map((channel) => channel.schema);

export const receiversSchema = z
  .array(z.discriminatedUnion('type', schemas as [ReceiverSchema, ...ReceiverSchema[]]))
  .max(MAX_RECEIVERS)
  .superRefine(refuseRepeatedNames)
  .describe('Who is told of incidents');

export type Receiver = z.output<ReceiverSchema>;

/** One attempt. It ends within the timeout; for mail, each of its steps does. */
export function sendNotification(receiver: Receiver, notification: Notification): Promise<void> {
  const channel = CHANNELS[receiver.type] as Channel<z.ZodObject>;
  return channel.send(receiver, notification, AbortSignal.timeout(SEND_TIMEOUT_MS));
}

/** Alertmanager forgets its alerts when it restarts, and expects clients to repeat them. */
export function needsReminders(receiver: Receiver): boolean {
  return receiver.type === 'alertmanager';
}

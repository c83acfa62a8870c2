import { lookup } from 'node:dns/promises';
import { secretSchema } from '@netverdict/proto';
import { z } from 'zod';
import type { Channel, Notification } from '../channel.ts';
import { routeSchema } from '../route.ts';
import { oneLine } from '../wording.ts';
import { hostSchema, portSchema } from './host.ts';

/** netSnmpPlaypen, which is set aside for local use. */
const DEFAULT_BASE_OID = '1.3.6.1.4.1.8072.9999.9999.1';
const TRAP_ARCS = { opened: 1, updated: 2, cleared: 3 };
const INFORM_TIMEOUT_MS = 3_000;
const MAX_VALUE_CHARACTERS = 255;

const schema = routeSchema.extend({
  type: z.literal('snmp-trap'),
  host: hostSchema,
  port: portSchema.default(162),
  community: secretSchema,
  inform: z.boolean().default(false).describe('Ask for a receipt, so that a lost one is retried'),
  oid: z
    .string()
    .regex(/^[012](\.\d{1,9}){2,100}$/, 'expected an OID such as 1.3.6.1.4.1.32473.1')
    .default(DEFAULT_BASE_OID)
    .describe('Traps are OID.0.1 to OID.0.3, and their values OID.1.1.0 onwards'),
});

/** In the order of their OIDs. */
function valuesOf({ incident, affectedTotal, key }: Notification): string[] {
  const { id, severity, site, cause, summary } = incident;
  const values = [
    id,
    severity,
    site,
    cause.kind,
    cause.device ?? '',
    summary,
    `${affectedTotal}`,
    key,
  ];
  return values.map((value) => oneLine(value, MAX_VALUE_CHARACTERS));
}

/** SNMPv2c. */
export const snmpTrap: Channel<typeof schema> = {
  schema,
  async send({ host, port, community, inform, oid }, notification): Promise<void> {
    const { default: snmp } = await import('net-snmp');
    const { address, family } = await lookup(host);
    const session = snmp.createSession(address, community.reveal(), {
      version: snmp.Version2c,
      transport: family === 6 ? 'udp6' : 'udp4',
      trapPort: port,
      timeout: INFORM_TIMEOUT_MS,
      retries: 0,
    });
    const varbinds = valuesOf(notification).map((value, index) => ({
      oid: `${oid}.1.${index + 1}.0`,
      type: snmp.ObjectType.OctetString,
      value: Buffer.from(value),
    }));
    const trapOid = `${oid}.0.${TRAP_ARCS[notification.event]}`;
    await new Promise<void>((resolve, reject) => {
      const done = (error: Error | null): void => (error ? reject(error) : resolve());
      session.on('error', reject);
      if (inform) session.inform(trapOid, varbinds, {}, done);
      else session.trap(trapOid, varbinds, {}, done);
    }).finally(() => session.close());
  },
};

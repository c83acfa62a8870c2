import type { Trap } from '@netverdict/proto';
import { IF_ENTRY, IFX_ENTRY, type PortList } from '../mibs/ports.ts';
import type { Varbind } from '../wire/library.ts';
import { SYS_UPTIME } from '../wire/reader.ts';
import { arcsOf, bigintOf, bytesOf, displayBytes, numberOf } from '../wire/values.ts';
import type { Notification } from './decoder.ts';

const TRAP_OID = '1.3.6.1.6.3.1.1.4.1.0';
const STANDARD_TRAPS = '1.3.6.1.6.3.1.1.5';
const NAMES = ['coldStart', 'warmStart', 'linkDown', 'linkUp', 'authenticationFailure'] as const;
const ENTERPRISE_SPECIFIC = 6;
const MAX_VALUES = 64;
const MAX_OID_LENGTH = 1_024;

/** A version 1 trap is given its version 2 name, as RFC 3584 says. */
function oidOf({ varbinds, enterprise, generic, specific }: Notification): string | undefined {
  if (generic === ENTERPRISE_SPECIFIC) return `${enterprise}.0.${specific}`;
  if (generic !== undefined) return `${STANDARD_TRAPS}.${generic + 1}`;
  const value = varbinds.find(({ oid }) => oid === TRAP_OID)?.value;
  return typeof value === 'string' ? value : undefined;
}

/** Agents give ifIndex as a value, as the instance of other columns, or both. */
function ifIndexOf(varbinds: Varbind[]): number | undefined {
  const named = varbinds.find(({ oid }) => `${oid}.`.startsWith(`${IF_ENTRY}.1.`));
  const other = varbinds.find(({ oid }) =>
    [IF_ENTRY, IFX_ENTRY].some((e) => oid.startsWith(`${e}.`)),
  );
  return numberOf(named) ?? (other && arcsOf(other.oid).at(-1));
}

function textOfValue(varbind: Varbind): string {
  const { value } = varbind;
  const number = bytesOf(varbind) ? undefined : bigintOf(varbind);
  const text = number ?? (Buffer.isBuffer(value) ? displayBytes(value) : (value ?? ''));
  return String(text).slice(0, MAX_OID_LENGTH);
}

/** Undefined for a notification that does not say what it is. */
export function toTrap(
  device: string,
  notification: Notification,
  ports: PortList | undefined,
): Trap | undefined {
  const oid = oidOf(notification);
  if (oid === undefined || oid.length > MAX_OID_LENGTH) return undefined;
  const varbinds = notification.varbinds
    .filter((varbind) => varbind.oid !== TRAP_OID && varbind.oid !== SYS_UPTIME)
    .filter((varbind) => varbind.oid.length <= MAX_OID_LENGTH)
    .slice(0, MAX_VALUES);
  return {
    device,
    oid,
    name: NAMES.find((_, position) => oid === `${STANDARD_TRAPS}.${position + 1}`) ?? 'other',
    interface: ports?.at(ifIndexOf(varbinds))?.name,
    values: varbinds.map((varbind) => ({ oid: varbind.oid, value: textOfValue(varbind) })),
  };
}

import {
  type Credential,
  type Inspection,
  inspectDevice,
  type SnmpTarget,
} from '@netverdict/agent';
import { InputError, Secret } from '@netverdict/proto';
import type { Config } from '../../config/index.ts';
import { parseTarget } from '../poll/arguments.ts';
import { type Finding, messageOf, ok, problem, skipped, warning } from './finding.ts';
import { answersPing } from './privileges.ts';

const PATIENCE = { timeoutMs: 2_000, retries: 1 };

export interface CredentialOptions {
  credential?: string;
  community?: string;
}

export interface NamedDevice {
  target: SnmpTarget;
  /** Absent for a device that is only pinged. */
  credential: Credential | undefined;
}

/** Takes a configured device's name or address, or else any `HOST[:PORT]`. */
export function findDevice(
  text: string,
  config: Config | undefined,
  options: CredentialOptions,
): NamedDevice {
  const devices = config?.settings.inventory.devices ?? [];
  const device =
    devices.find(({ name }) => name === text) ??
    devices.find(({ addresses }) => addresses.includes(text));
  const { community } = options;
  const name = options.credential ?? (community ? undefined : device?.snmp);
  let credential: Credential | undefined;
  if (name !== undefined) {
    credential = new Map(Object.entries(config?.credentials ?? {})).get(name);
    if (!credential) throw new InputError(`the configuration has no credential "${name}"`);
  } else if (community) {
    credential = { version: '2c', community: new Secret(community) };
  } else if (!device) {
    throw new InputError(`"${text}" is not a configured device; give --community or --credential`);
  }
  const host = device?.addresses[0];
  return { credential, target: host ? { host, port: device.snmpPort } : parseTarget(text) };
}

function judgeInspection({ ports, facts, problem: trouble }: Inspection): Finding[] {
  if (ports.length === 0) {
    const mend = "widen this credential's view to 1.3.6.1.2.1 and 1.0.8802.1.1.2 (LLDP)";
    return [problem('device SNMP', 'it answers, and shows no interfaces', mend)];
  }
  const mendPartial = 'raise collectors.snmp.timeout, or lower collectors.snmp.valuesPerRequest';
  const mendLldp = 'enable LLDP or CDP; otherwise links are inferred from other tables';
  return [
    trouble === undefined
      ? ok('device SNMP', `it answers, and shows ${ports.length} interfaces`)
      : warning('device SNMP', `it answers in part: ${trouble}`, mendPartial),
    facts.neighbors.length > 0
      ? ok('device neighbours', `${facts.neighbors.length} by LLDP or CDP`)
      : warning('device neighbours', 'none by LLDP or CDP', mendLldp),
  ];
}

async function checkSnmp({ target, credential }: NamedDevice): Promise<Finding[]> {
  if (!credential) return [skipped('device SNMP', 'it has no "snmp" credential')];
  try {
    return judgeInspection(await inspectDevice(target, credential, PATIENCE));
  } catch (error) {
    const secrets = credential.version === '3' ? 'user, passwords and protocols' : 'community';
    const access = `that its access list lets this machine reach UDP port ${target.port ?? 161}`;
    return [problem('device SNMP', messageOf(error), `check the ${secrets}, and ${access}`)];
  }
}

async function checkReachability({ host }: SnmpTarget): Promise<Finding> {
  try {
    if (await answersPing(host)) return ok('device ping', `${host} answers`);
    const mend = `check the address; "netverdict trace ${host}" shows where the path ends`;
    return problem('device ping', `${host} does not answer`, mend);
  } catch {
    return skipped('device ping', 'this machine cannot ping');
  }
}

export async function checkDevice(device: NamedDevice): Promise<Finding[]> {
  return (await Promise.all([checkReachability(device.target), checkSnmp(device)])).flat();
}

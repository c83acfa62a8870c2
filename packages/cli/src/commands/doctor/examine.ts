import { existsSync } from 'node:fs';
import { type AgentSpec, InputError, type ListenAddress } from '@netverdict/proto';
import { type Config, DEFAULT_CONFIG_FILE, loadConfig } from '../../config/index.ts';
import { readTlsMaterial, type TlsOptions } from '../../roles/tls.ts';
import { withLogin } from '../credentials/login.ts';
import { checkClock } from './clock.ts';
import { type CredentialOptions, checkDevice, findDevice } from './device.ts';
import { type Finding, ok, problem, skipped } from './finding.ts';
import { checkNats, checkRedis } from './given-servers.ts';
import { checkPort, type PortUse, portsOf } from './ports.ts';
import { checkDataFolder, checkPrograms } from './private-servers.ts';
import { checkCapture, checkPing } from './privileges.ts';

export interface DoctorOptions extends TlsOptions, CredentialOptions {
  config?: string;
  data: string;
  listen: ListenAddress;
  nats?: string;
  natsLogin?: string;
  redis?: string;
  name?: string;
}

/** The servers that are named tell what this machine is to run. */
type Role = 'all' | 'manager' | 'agent';

function roleOf({ nats, redis }: DoctorOptions): Role {
  if (redis !== undefined) return 'manager';
  return nats === undefined ? 'all' : 'agent';
}

function readConfig(given: string | undefined, role: Role): { finding: Finding; config?: Config } {
  const check = 'configuration';
  const file = given ?? DEFAULT_CONFIG_FILE;
  if (given === undefined && !existsSync(file)) {
    return { finding: skipped(check, `there is no ${file}; "netverdict init" writes one`) };
  }
  try {
    return { config: loadConfig(file, role), finding: ok(check, `${file} is valid`) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { finding: problem(check, error.message, 'correct it; see docs/configuration.md') };
  }
}

function localAgents(config: Config | undefined, role: Role, name?: string): AgentSpec[] {
  const agents = config?.settings.inventory.agents ?? [];
  if (name === undefined) return role === 'all' || agents.length === 1 ? agents : [];
  const named = agents.filter((agent) => agent.name === name);
  if (config && named.length === 0) throw new InputError(`--name: there is no agent "${name}"`);
  return named;
}

async function* checkServers(options: DoctorOptions, role: Role): AsyncGenerator<Finding> {
  const tls = readTlsMaterial(options);
  if (role === 'all') yield* checkPrograms();
  if (options.nats !== undefined) {
    yield await checkNats(withLogin(options.nats, options.natsLogin), tls, role === 'manager');
  }
  if (options.redis !== undefined) yield* await checkRedis(options.redis, tls);
}

/** Sends nothing but to loopback and to the servers and the device that are named. */
export async function* examine(
  deviceName: string | undefined,
  options: DoctorOptions,
): AsyncGenerator<Finding> {
  const role = roleOf(options);
  const needsCredentials = role === 'manager' && deviceName !== undefined;
  const { finding, config } = readConfig(options.config, needsCredentials ? 'all' : role);
  const agents = role === 'manager' ? [] : localAgents(config, role, options.name);
  const canFindDevice = deviceName !== undefined && finding.state !== 'problem';
  const device = canFindDevice ? findDevice(deviceName, config, options) : undefined;

  yield finding;
  yield* checkServers(options, role);
  if (role !== 'manager') {
    yield checkDataFolder(options.data);
    yield await checkPing();
    yield* checkCapture(agents.flatMap((agent) => agent.capture));
  }
  const ports: PortUse[] = agents.flatMap(portsOf);
  if (role !== 'agent') {
    ports.unshift({ ...options.listen, check: 'HTTP port', protocol: 'tcp', setting: '--listen' });
  }
  for (const port of ports) yield await checkPort(port);
  yield checkClock();

  if (device) yield* await checkDevice(device);
  else if (deviceName) yield skipped('device', 'the configuration must be valid first');
  else yield skipped('device', 'name one to check it: netverdict doctor DEVICE');
}

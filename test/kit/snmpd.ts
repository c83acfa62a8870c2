import { LOOPBACK } from '../../packages/cli/src/servers/free-port.ts';
import { tempDir, tempFile } from './files.ts';
import { freePort } from './ports.ts';
import { startProcess, type TestProcess } from './processes.ts';

export interface SnmpdOptions {
  community?: string;
  sysName?: string;
  /** Further lines of snmpd.conf, such as `createUser` and `rouser`. */
  config?: string[];
  port?: number;
}

export interface Snmpd {
  host: string;
  port: number;
  community: string;
  sysName: string;
  process: TestProcess;
}

/** A real snmpd on a loopback port. It needs no root. */
export async function startSnmpd(options: SnmpdOptions = {}): Promise<Snmpd> {
  const { community = 'public', sysName = 'test-device', config = [] } = options;
  const port = options.port ?? (await freePort('udp'));
  const lines = [
    `agentaddress udp:${LOOPBACK}:${port}`,
    `rocommunity ${community} ${LOOPBACK}`,
    `sysName ${sysName}`,
    ...config,
  ];
  const configFile = tempFile('snmpd.conf', `${lines.join('\n')}\n`);
  const snmpd = startProcess(['snmpd', '-f', '-Le', '-r', '-C', '-I', '-smux', '-c', configFile], {
    env: { MIBS: '', SNMP_PERSISTENT_DIR: tempDir() },
  });
  await snmpd.waitFor(/NET-SNMP version/);
  return { host: LOOPBACK, port, community, sysName, process: snmpd };
}

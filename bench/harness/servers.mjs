import { join } from 'node:path';
import { connectBus } from '@netverdict/proto';
import pino from 'pino';
import { NATS_SERVER } from '../../packages/cli/dist/servers/nats-server.js';
import { REDIS_SERVER } from '../../packages/cli/dist/servers/redis-server.js';
import { ip, newFolder, Program, writeText } from './processes.mjs';

export const NATS_PORT = 4222;

/** With the settings that `netverdict up` gives it. */
async function startServer(kind, port) {
  const settings = { folder: newFolder(kind.name), port, password: 'bench' };
  const config = writeText(join(settings.folder, 'server.conf'), kind.configText(settings));
  const { program, args, ready } = kind.command(config);
  const server = await new Program([program, ...args]).until(ready);
  return Object.assign(server, { url: kind.url(settings), folder: settings.folder });
}

export const startNats = () => startServer(NATS_SERVER, NATS_PORT);
export const startRedis = () => startServer(REDIS_SERVER, 6379);

export const connectTo = (nats) =>
  connectBus({ url: nats.url, name: 'bench', log: pino({ level: 'error' }) });

/** A real snmpd on 127.0.0.1, whose machine has 52 ports besides loopback. */
export function startSnmpd() {
  ip(Array.from({ length: 26 }, (_, pair) => `link add a${pair} type veth peer b${pair}`));
  const config = writeText('snmpd.conf', 'agentaddress udp:127.0.0.1:161\nrocommunity public\n');
  const environment = ['env', 'MIBS=', `SNMP_PERSISTENT_DIR=${newFolder('snmpd')}`];
  const daemon = ['snmpd', '-f', '-LE', 'notice', '-C', '-I', '-smux', '-c', config];
  const snmpd = new Program([...environment, ...daemon]);
  const ask = ['snmpget', '-v2c', '-c', 'public', '127.0.0.1', '1.3.6.1.2.1.1.3.0'];
  return snmpd.until(async () => (await new Program(ask).ended)[0] === 0);
}

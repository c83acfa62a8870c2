import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pingAddresses } from '@netverdict/agent';
import type { Capture } from '@netverdict/proto';
import { LOOPBACK } from '../../servers/free-port.ts';
import { type Finding, messageOf, ok, problem, skipped } from './finding.ts';

const CAP_NET_RAW = 13n;

export async function answersPing(address: string): Promise<boolean> {
  const request = { count: 2, perSecond: 10, timeoutMs: 2_000, untilAnswered: true };
  const [result] = await pingAddresses([address], request);
  return (result?.received ?? 0) > 0;
}

export async function checkPing(): Promise<Finding> {
  try {
    if (await answersPing(LOOPBACK)) return ok('ping', `${LOOPBACK} answers`);
    const mend = 'run "ip link set lo up", and let ICMP echoes through the firewall';
    return problem('ping', `${LOOPBACK} does not answer`, mend);
  } catch (error) {
    if (!messageOf(error).includes('no permission')) {
      return problem('ping', messageOf(error), 'install Netverdict again, on 64-bit Linux');
    }
    const mend = 'sudo sysctl -w net.ipv4.ping_group_range="0 2147483647"';
    return problem('ping', 'this user may not send ICMP', mend);
  }
}

function hasBinding(): boolean {
  try {
    createRequire(import.meta.url)('pcap/build/Release/pcap_binding.node');
    return true;
  } catch {
    return false;
  }
}

function mayCapture(): boolean {
  const [, mask = '0'] = /^CapEff:\s*(\w+)/m.exec(readFileSync('/proc/self/status', 'utf8')) ?? [];
  return ((BigInt(`0x${mask}`) >> CAP_NET_RAW) & 1n) === 1n;
}

/** Unlike `os.networkInterfaces`, this has those without an address, as mirror ports are. */
function interfaceNames(): string[] {
  const rows = readFileSync('/proc/net/dev', 'utf8').matchAll(/^\s*(\S+):/gm);
  return [...rows].map(([, name]) => name as string);
}

function captureObstacles(captures: Capture[]): Finding[] {
  const found: Finding[] = [];
  if (!hasBinding()) {
    const mend = 'sudo apt-get install libpcap-dev g++ make python3, then install Netverdict again';
    found.push(problem('capture', 'the pcap binding is not built for this Node', mend));
  }
  if (!mayCapture()) {
    const setcap = `sudo setcap cap_net_raw+ep ${process.execPath}`;
    const mend = `AmbientCapabilities=CAP_NET_RAW under systemd, or ${setcap}`;
    found.push(problem('capture', 'this user may not capture packets', mend));
  }
  const present = interfaceNames();
  for (const { interface: name } of captures) {
    if (name === 'any' || present.includes(name)) continue;
    const mend = `name one of ${present.join(', ')} under "capture"`;
    found.push(problem('capture', `there is no interface ${name}`, mend));
  }
  return found;
}

export function checkCapture(captures: Capture[]): Finding[] {
  if (process.platform !== 'linux') return [skipped('capture', 'needs Linux')];
  const obstacles = captureObstacles(captures);
  if (obstacles.length === 0) return [ok('capture', 'the binding loads, and this user may use it')];
  if (captures.length > 0) return obstacles;
  return obstacles.map((obstacle) => ({
    ...obstacle,
    state: 'warning',
    detail: `${obstacle.detail}; no capture is configured`,
  }));
}

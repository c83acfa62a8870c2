// Requests that the lab's routers receive with and without economical polling, by their own count.
// Usage, as root and after `tsc -b`: node bench/snmp/economy.mjs
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { routerChain, startLab } from '@netverdict/lab';

const ROUTERS = ['r1', 'r2', 'r3'];
const COLLECT = fileURLToPath(new URL('collect.mjs', import.meta.url));
/** snmpd caches its IP counters for 5 s, which fails the admission test at a short interval. */
const IP_CACHE_TIMEOUT = '1.3.6.1.4.1.8072.1.5.3.1.2.1.3.6.1.2.1.4';

async function collect(lab, settings) {
  const addresses = ROUTERS.map((router) => lab.address(router));
  const all = {
    addresses,
    community: lab.community,
    intervalMs: 2_000,
    measureMs: 60_000,
    ...settings,
  };
  const [program, ...args] = lab.command('probe', [process.execPath, COLLECT, JSON.stringify(all)]);
  return JSON.parse((await promisify(execFile)(program, args)).stdout);
}

async function measure(settings) {
  const lab = await startLab(routerChain());
  try {
    for (const router of ROUTERS) {
      await lab.exec(router, [
        'snmpset',
        '-v2c',
        '-c',
        'lab-setup',
        '127.0.0.1',
        IP_CACHE_TIMEOUT,
        'i',
        '0',
      ]);
    }
    const flow = { protocol: 'udp', port: 5_001, rateBps: 4e6, packetBytes: 500, seconds: 150 };
    await lab.faults.on({ kind: 'load', node: 'pc-1', to: 'srv-1', ...flow });
    const { polls, requests, values, quirks } = await collect(lab, {
      warmUpMs: 45_000,
      ...settings,
    });
    return {
      polls,
      requests,
      values,
      state: quirks.join('; ').replaceAll('economical polling: ', ''),
    };
  } finally {
    await lab.stop();
  }
}

const [full, economical] = await Promise.all([
  measure({}),
  measure({ options: { economy: { enabled: true, trial: '20s' } } }),
]);
console.table({ full, economical });
const saved = (name) => Math.round(100 * (1 - economical[name] / full[name]));
console.log(`${saved('requests')}% fewer requests, ${saved('values')}% fewer values`);

// A real manager with its own NATS and Redis, and no agent: nothing is ever sent to a device.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { loadConfig } from '../../packages/cli/dist/config/index.js';
import { startManagerRole } from '../../packages/cli/dist/roles/manager-role.js';
import { withServers } from '../../packages/cli/dist/servers/with-servers.js';

const SITES = ['east', 'north', 'west'];
const SWITCHES_PER_SITE = 8;
const HOSTS_PER_SWITCH = 30;

/** 750 nodes: at each site an agent, a core, switches and their hosts. */
function network() {
  const devices = [];
  const links = [];
  function add(name, site, uplink) {
    const index = devices.length;
    devices.push({ name, site, address: `127.1.${index >> 7}.${1 + (index & 127)}` });
    if (uplink) links.push({ from: { device: uplink, interface: `to-${name}` }, to: name });
  }
  for (const [index, site] of SITES.entries()) {
    add(`${site}-core`, site, index > 0 && `${SITES[0]}-core`);
    for (let unit = 1; unit <= SWITCHES_PER_SITE; unit++) {
      add(`${site}-sw${unit}`, site, `${site}-core`);
      for (let host = 1; host <= HOSTS_PER_SWITCH; host++) {
        add(`${site}-${unit}-${host}`, site, `${site}-sw${unit}`);
      }
    }
  }
  return {
    devices,
    agents: SITES.map((site) => ({ name: site, site })),
    topology: { links, agents: SITES.map((site) => ({ name: site, at: `${site}-core` })) },
    intervals: { ping: '1s' },
  };
}

/** Calls `use` with the page's address, the devices, and a way to raise an anomaly on a port. */
export async function withInstallation(use) {
  const dataDir = mkdtempSync(join(tmpdir(), 'netverdict-bench-'));
  const config = network();
  const file = join(dataDir, 'netverdict.yaml');
  writeFileSync(file, JSON.stringify(config));
  const log = pino({ level: 'error' });
  const ending = new AbortController();
  let context;

  function raise({ name: device, site }, port, metric = 'inErrorsPps') {
    const finding = {
      origin: 'detector',
      name: metric,
      resource: { type: 'interface', site, device, interface: port },
      agent: site,
      active: true,
      timeMs: Date.now(),
      severity: 'warning',
      summary: `${device} ${port}: ${metric} is far above its usual range`,
      values: { [metric]: 500 },
      evidence: [],
      anomaly: { metric, direction: 'high' },
    };
    // On a busy machine the wait for its effect may time out, while the finding stays queued.
    return context.submit({ type: 'finding', finding }).catch((error) => {
      if (!error.message.includes('is queued')) throw error;
    });
  }

  /** Anomalies behind a silent agent would be folded into that one incident. */
  function sendHeartbeats() {
    for (const agent of SITES) {
      const heartbeat = { collectors: [], addresses: [], gateways: [], droppedBatches: 0 };
      context.submit({ type: 'heartbeat', agent, timeMs: Date.now(), heartbeat }).catch(() => {});
    }
  }

  async function withManager({ nats, redis }) {
    const keepContext = (_api, given) => {
      context = given;
    };
    const manager = await startManagerRole({
      settings: loadConfig(file, 'manager').settings,
      natsUrl: nats.url,
      redisUrl: redis.url,
      listen: { host: '127.0.0.1', port: 0 },
      extraRoutes: [keepContext],
      log,
    });
    const heartbeats = setInterval(sendHeartbeats, 1_000);
    try {
      await use({ url: manager.url, devices: config.devices, raise });
    } finally {
      clearInterval(heartbeats);
      await manager.stop();
    }
  }

  try {
    await withServers({ dataDir, log, signal: ending.signal }, withManager);
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}

// A router with 50 hosts behind it goes silent. Both sides watch the same lab at the same time,
// probe every second and notify the same webhook. Prometheus's files are in ../outage.
import { cpSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { link, PROBE, startLab } from '@netverdict/lab';
import { startOnProbe, startUp, startWebhook, WEBHOOK_URL } from '../harness/lab.mjs';
import { cpuDuring, newFolder, sum, writeText } from '../harness/processes.mjs';
import { medianFigures, printTable } from '../harness/report.mjs';

const HOSTS = Array.from({ length: 50 }, (_, index) => `host-${index + 1}`);
const ROUTERS = ['core', 'branch'];
const FAILING = 'branch';
const PEER_FILES = ['prometheus.yml', 'blackbox.yml', 'rules.yml', 'alertmanager.yml'];
/** Prometheus takes 5 s to find its targets, and as long to find Alertmanager. */
const LEARNING_MS = 9_000;
const CALM_MS = 5_000;
const LISTENING_MS = 12_000;

/** probe - core - branch - switch - hosts */
const NETWORK = {
  nodes: [
    ...ROUTERS.map((name) => ({ name, role: 'router', snmp: true })),
    ...[PROBE, ...HOSTS].map((name) => ({ name, role: 'host' })),
    { name: 'switch', role: 'switch' },
  ],
  links: [
    link(`${PROBE}:eth0 10.77.0.10/24`, 'core:lan 10.77.0.1/24'),
    link('core:wan 10.77.1.1/30', 'branch:wan 10.77.1.2/30'),
    link('branch:lan 10.77.2.1/24', 'switch:uplink'),
    ...HOSTS.map((host, index) =>
      link(`switch:p${index}`, `${host}:eth0 10.77.2.${index + 10}/24`),
    ),
  ],
};

function ourConfig(lab) {
  const device = (name) => {
    const snmp = ROUTERS.includes(name) ? ', snmp: lab' : '';
    return `  - { name: ${name}, address: ${lab.address(name)}${snmp} }`;
  };
  return [
    'devices:',
    ...[...ROUTERS, ...HOSTS].map(device),
    'credentials:',
    `  lab: { version: 2c, community: ${lab.community} }`,
    'intervals: { ping: 1s }',
    'notify:',
    `  - { name: noc, type: webhook, url: "${WEBHOOK_URL}" }`,
  ].join('\n');
}

/** Prometheus is told which devices are routers, and which router each host is behind. */
function peerTargets(lab) {
  const target = (name, labels) =>
    `- { targets: [${lab.address(name)}], labels: { instance: ${name}, ${labels} } }`;
  return [
    ...ROUTERS.map((name) => target(name, `router: "yes", branch: ${name}`)),
    ...HOSTS.map((name) => target(name, `branch: ${FAILING}`)),
  ].join('\n');
}

function startPeers(lab) {
  const commands = [
    // Left alone, the exporter would take 0.5 s off each probe's time.
    ['prometheus-blackbox-exporter', '--config.file=blackbox.yml', '--timeout-offset=0.1'],
    [
      ...['prometheus-alertmanager', '--config.file=alertmanager.yml', '--cluster.listen-address='],
      `--storage.path=${newFolder('alertmanager')}`,
    ],
    ['prometheus', '--config.file=prometheus.yml', `--storage.tsdb.path=${newFolder('tsdb')}`],
  ];
  return Promise.all(commands.map((argv) => startOnProbe(lab, argv).until(/Listening on/)));
}

const countLines = (text) => text.split('\n').filter((line) => /^\s*[^\s#]/.test(line)).length;

function readNotification(body) {
  if (body.alerts === undefined) {
    const { kind, device } = body.incident.cause;
    return { side: 'netverdict', isRight: kind === 'node-down' && device === FAILING };
  }
  const isRight = body.alerts.every(({ labels }) => labels.instance === FAILING);
  return { side: 'Prometheus', isRight };
}

async function runRound(lab, webhook, config) {
  const [up, peers] = await Promise.all([startUp(lab, config), startPeers(lab)]);
  const programs = [up, ...peers];
  const notes = [];
  webhook.on('body', (body) => notes.push({ ...readNotification(body), atMs: performance.now() }));
  // The random part spreads the failure over the phases of the probes.
  await sleep(LEARNING_MS + Math.random() * 1_000);
  const cpuSeconds = await cpuDuring(programs, () => sleep(CALM_MS));

  const fault = { kind: 'node-down', node: FAILING };
  const failedMs = performance.now();
  await lab.faults.on(fault);
  await sleep(LISTENING_MS);
  webhook.removeAllListeners('body');

  function figuresOf(side, own) {
    const sent = notes.filter((note) => note.side === side);
    const right = sent.filter(({ isRight, atMs }) => isRight && atMs > failedMs);
    return {
      'First correct notification, s': ((right[0]?.atMs ?? Infinity) - failedMs) / 1_000,
      Notifications: sent.length,
      'Of those, naming the cause': right.length,
      'CPU while all is well, % of a core':
        (1e5 * sum(own.map((program) => cpuSeconds[programs.indexOf(program)]))) / CALM_MS,
      'Peak MB of all processes': sum(own.map(({ peakMb }) => peakMb)),
    };
  }
  const figures = { peer: figuresOf('Prometheus', peers), ours: figuresOf('netverdict', [up]) };
  await Promise.all(programs.map((program) => program.stop()));
  await lab.faults.off(fault);
  return figures;
}

function summarize(runs, settingsText) {
  const seconds = runs.map((run) => run['First correct notification, s']);
  return {
    ...medianFigures(runs),
    'Slowest first notification, s': Math.max(...seconds),
    'Lines of configuration, devices aside':
      countLines(settingsText) - ROUTERS.length - HOSTS.length,
  };
}

export default async function outage({ quick }) {
  const lab = await startLab(NETWORK);
  const webhook = await startWebhook(lab);
  cpSync(new URL('../outage', import.meta.url), '.', { recursive: true });
  const peerFiles = [...PEER_FILES, writeText('targets.yml', peerTargets(lab))];
  const peerText = peerFiles.map((file) => readFileSync(file, 'utf8')).join('\n');
  const config = ourConfig(lab);

  const runs = [];
  while (runs.length < (quick ? 1 : 3)) runs.push(await runRound(lab, webhook, config));
  printTable(`A router with ${HOSTS.length} hosts behind it fails; medians of ${runs.length}`, {
    Prometheus: summarize(
      runs.map(({ peer }) => peer),
      peerText,
    ),
    netverdict: summarize(
      runs.map(({ ours }) => ours),
      config,
    ),
  });
}

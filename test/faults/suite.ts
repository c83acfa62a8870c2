import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUpLater, eventually } from '../kit/index.ts';
import { findViolations, type History, type StoredObservation } from './checker.ts';
import { DISRUPTIONS, type DisruptionName, type Scene, whole } from './disruptions.ts';
import { NetworkFaults } from './network-faults.ts';
import { startWorld, type World } from './world.ts';

const MAX_FREEZES = 10;
const UNDER_WAY = /is lost|never processed|still open/;

export interface SuiteOptions {
  hostsPerSite: number;
  /** Decides the order of the disruptions, their victims and the network's faults. */
  seed: number;
  disruptions: DisruptionName[];
  cutOffMs: number;
  /** Whether the machine may be so busy that an agent truly falls silent by itself. */
  mayStarve: boolean;
}

export interface Outcome {
  history: History;
  violations: string[];
  takeovers: { disruption: DisruptionName; ms: number }[];
}

function seededRandom(seed: string): () => number {
  let draws = 0;
  return (): number =>
    createHash('sha256').update(`${seed} ${draws++}`).digest().readUInt32BE() / 2 ** 32;
}

/** With FAULT_LOGS naming a folder, every process's log is left there. */
function keepLogs({ services }: World): void {
  const folder = process.env.FAULT_LOGS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  for (const { name, log } of services) writeFileSync(join(folder, `${name}.log`), log);
}

function heartbeatTimes(stored: StoredObservation[]): History['heartbeats'] {
  const times: History['heartbeats'] = {};
  for (const { agent, storedMs } of stored.filter(({ isHeartbeat }) => isHeartbeat)) {
    times[agent] ??= [];
    times[agent].push(storedMs);
  }
  return times;
}

async function readHistory(scene: Scene, sent: string[], mayStarve: boolean): Promise<History> {
  const { world, network, absences } = scene;
  const { witness, commitLog, webhook } = world;
  // The stream last, so that it holds all that the commits count and the incidents rest on.
  const commits = [...commitLog.commits];
  const incidents = await eventually(() => witness.incidents());
  const stored = await witness.storedObservations();
  return {
    sent,
    commits,
    stored,
    heartbeats: heartbeatTimes(stored),
    absences,
    mayStarve,
    faults: network.injected,
    incidents,
    notifications: webhook.requests.map(({ body, headers }) => ({
      ...body,
      key: headers['idempotency-key'],
    })),
  };
}

/** What is merely under way looks lost, so that alone is given time to arrive. */
async function settledHistory(scene: Scene, mayStarve: boolean): Promise<History> {
  const sent = [...scene.world.witness.sent];
  async function readSettled(): Promise<History | false> {
    const history = await readHistory(scene, sent, mayStarve);
    return !findViolations(history).some((text) => UNDER_WAY.test(text)) && history;
  }
  const settled = await eventually(readSettled, { intervalMs: 1_000 }).catch(() => false as const);
  return settled || readHistory(scene, sent, mayStarve);
}

function keepHistory(history: History): void {
  const folder = process.env.FAULT_LOGS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'history.json'), JSON.stringify(history));
}

async function setScene(
  options: Omit<SuiteOptions, 'disruptions' | 'mayStarve'>,
  fencing: boolean,
): Promise<Scene> {
  const { seed, hostsPerSite, cutOffMs } = options;
  const world = await startWorld({ hostsPerSite, fencing });
  cleanUpLater(() => keepLogs(world));
  await whole(world);
  // The managers are started first, and wait for the agents.
  const start = { fromMs: 0, toMs: Date.now(), mustBeReported: false };
  const absences = Object.values(world.sites)
    .flatMap(({ agents }) => agents)
    .map(({ name }) => ({ ...start, agent: name }));
  const network = new NetworkFaults(world, (site) => seededRandom(`${site} ${seed}`));
  return { world, network, cutOffMs, random: seededRandom(`disruptions ${seed}`), absences };
}

/** Runs the disruptions one after another while hosts keep failing, and checks what came of it. */
export async function runFaultSuite(options: SuiteOptions): Promise<Outcome> {
  const scene = await setScene(options, true);
  const { world, network, random } = scene;
  const order = options.disruptions
    .map((disruption) => ({ disruption, rank: random() }))
    .sort((a, b) => a.rank - b.rank);

  const takeovers: Outcome['takeovers'] = [];
  network.start(
    options.disruptions.filter((name) => /cut off|notifying|freeze an/.test(name)).length,
  );
  for (const { disruption } of order) {
    if (process.env.FAULT_LOGS) console.error(`${new Date().toISOString()} ${disruption}`);
    const ms = await DISRUPTIONS[disruption](scene);
    if (ms !== undefined) takeovers.push({ disruption, ms });
    await whole(world);
  }
  await network.stop();

  const history = await settledHistory(scene, options.mayStarve);
  keepHistory(history);
  return { history, violations: findViolations(history), takeovers };
}

/**
 * The violations that come of freezing a manager when nothing fences it. One that was frozen in the
 * middle of a Redis command wakes to a time-out and writes nothing, so it may take several freezes.
 */
export async function runWithoutFencing(): Promise<string[]> {
  const scene = await setScene({ seed: 0, hostsPerSite: 4, cutOffMs: 0 }, false);
  for (let freezes = 0; freezes < MAX_FREEZES; freezes++) {
    await DISRUPTIONS['freeze the deciding manager'](scene);
    await whole(scene.world);
    const violations = findViolations(await readHistory(scene, [], true));
    if (violations.some((text) => !UNDER_WAY.test(text))) return violations;
  }
  return [];
}

import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUpLater, eventually } from '../kit/index.ts';
import { findViolations, type History } from './checker.ts';
import { DISRUPTIONS, type DisruptionName, type Scene, whole } from './disruptions.ts';
import { NetworkFaults } from './network-faults.ts';
import { startWorld, type World } from './world.ts';

const MAX_FREEZES = 10;

export interface SuiteOptions {
  hostsPerSite: number;
  /** Decides the order of the disruptions, their victims and the network's faults. */
  seed: number;
  disruptions: DisruptionName[];
  cutOffMs: number;
  /** An overloaded machine can silence an agent, so only a run on an idle one should ask this. */
  judgeSilences: boolean;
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

async function readHistory({ world, network }: Scene, sent: string[]): Promise<History> {
  const { witness, commitLog, webhook } = world;
  // Commits first, so that the stream holds all that they count.
  const commits = [...commitLog.commits];
  return {
    sent,
    commits,
    stored: await witness.storedObservations(),
    faults: network.injected,
    incidents: await witness.incidents(),
    notifications: webhook.requests.map(({ body, headers }) => ({
      ...body,
      key: headers['idempotency-key'],
    })),
  };
}

/** What is merely under way looks lost, so that alone is given time to arrive. */
async function settledHistory(scene: Scene): Promise<History> {
  const sent = [...scene.world.witness.sent];
  async function readSettled(): Promise<History | false> {
    const history = await readHistory(scene, sent);
    return !findViolations(history).some((text) => /is lost|never processed/.test(text)) && history;
  }
  const settled = await eventually(readSettled, { intervalMs: 1_000 }).catch(() => false as const);
  return settled || readHistory(scene, sent);
}

async function setScene(
  options: Omit<SuiteOptions, 'disruptions' | 'judgeSilences'>,
  fencing: boolean,
): Promise<Scene> {
  const { seed, hostsPerSite, cutOffMs } = options;
  const world = await startWorld({ hostsPerSite, fencing });
  cleanUpLater(() => keepLogs(world));
  await whole(world);
  const network = new NetworkFaults(world, (site) => seededRandom(`${site} ${seed}`));
  return { world, network, cutOffMs, random: seededRandom(`disruptions ${seed}`), silences: {} };
}

/** Runs the disruptions one after another while hosts keep failing, and checks what came of it. */
export async function runFaultSuite(options: SuiteOptions): Promise<Outcome> {
  const scene = await setScene(options, true);
  const { world, network, random } = scene;
  const order = options.disruptions
    .map((disruption) => ({ disruption, rank: random() }))
    .sort((a, b) => a.rank - b.rank);

  const takeovers: Outcome['takeovers'] = [];
  network.start(options.disruptions.filter((name) => /cut off|notifying/.test(name)).length);
  for (const { disruption } of order) {
    if (process.env.FAULT_LOGS) console.error(`${new Date().toISOString()} ${disruption}`);
    const ms = await DISRUPTIONS[disruption](scene);
    if (ms !== undefined) takeovers.push({ disruption, ms });
    await whole(world);
  }
  await network.stop();

  const silences = options.judgeSilences ? scene.silences : undefined;
  const history = { ...(await settledHistory(scene)), silences };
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
    const violations = findViolations(await readHistory(scene, []));
    if (violations.length > 0) return violations;
  }
  return [];
}

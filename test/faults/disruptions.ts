import { setTimeout as sleep } from 'node:timers/promises';
import { streams } from '@netverdict/proto';
import { DECIDE, NOTIFY, PARTITIONS } from '../../packages/manager/src/cluster/partition-names.ts';
import type { Service } from '../deploy/servers.ts';
import { eventually } from '../kit/index.ts';
import type { NetworkFaults } from './network-faults.ts';
import type { Absence } from './silences.ts';
import { BRANCH_DISK, type Site, type World } from './world.ts';

/** Long enough for a Sentinel that a busy machine has put into its 30 s of caution. */
const WAIT = { timeoutMs: 120_000, intervalMs: 100 };
const UNSEEN_FAULT_MS = 10_000;
const AGENT_FREEZE_MS = 4_500;

export interface Scene {
  world: World;
  network: NetworkFaults;
  random(): number;
  cutOffMs: number;
  absences: Absence[];
}

/** Breaks something and mends it. Resolves with how long the work stood still, if it did. */
export type Disruption = (scene: Scene) => Promise<number | undefined>;

function found<Item>(item: Item | undefined): Item {
  if (item === undefined) throw new Error('not found');
  return item;
}

/** All servers and managers are there, and all agents report. */
export async function whole({ witness }: World): Promise<void> {
  await eventually(async () => {
    const { problems, managers } = await witness.status();
    if (problems.length > 0) throw new Error(problems.join('; '));
    if (managers.filter(({ partitions }) => partitions === 6).length < 3) return false;
    for (const name of Object.values(streams)) {
      const replicas = (await witness.stream(name)).cluster?.replicas ?? [];
      if (replicas.filter(({ current }) => current).length < 2) return false;
    }
    return (await witness.redisPrimary()).replicas === 2;
  }, WAIT);
}

/**
 * The time from now until every partition has an owner that keeps up, and the deciding stage
 * commits what was stored after that moment.
 */
async function timeTakeover({ witness, commitLog }: World, gone?: Service): Promise<number> {
  const startedMs = Date.now();
  const { state } = await eventually(() => witness.stream(streams.symptoms), WAIT);
  await eventually(() => witness.stream(streams.observations), WAIT);
  const answeringMs = Date.now();
  await eventually(async () => {
    const working = [...(await witness.leases()).values()].filter(
      ({ owner, caughtUpMs }) => caughtUpMs > answeringMs && !(gone && isOf(gone, owner)),
    );
    const decided = commitLog.commits.findLast(({ partition }) => partition === DECIDE);
    return working.length === PARTITIONS.length && found(decided).position > state.last_seq + 1;
  }, WAIT);
  return Date.now() - startedMs;
}

function isOf(manager: Service, owner: string): boolean {
  return owner.includes(`-${manager.process.pid}-`);
}

function ownerOf({ witness, managers }: World, partition: string): Promise<Service> {
  return eventually(async () => {
    const { owner } = found((await witness.leases()).get(partition));
    return found(managers.find((manager) => isOf(manager, owner)));
  });
}

async function primaryOf({ witness, redis }: World): Promise<Service> {
  return found(redis.servers.get((await eventually(() => witness.redisPrimary())).port));
}

async function killAndReplace(world: World, victim: Service): Promise<number> {
  await victim.kill();
  const takeoverMs = await timeTakeover(world, victim);
  await victim.startAgain();
  return takeoverMs;
}

async function freezeAndWake(world: World, victim: Service): Promise<number> {
  victim.signal('SIGSTOP');
  const takeoverMs = await timeTakeover(world, victim);
  victim.signal('SIGCONT');
  return takeoverMs;
}

async function whileCutOff(
  { absences }: Scene,
  site: Site,
  meanwhile: Promise<unknown>,
  mustBeReported: boolean,
): Promise<undefined> {
  const fromMs = Date.now();
  site.wan.cut();
  await meanwhile;
  site.wan.mend();
  const toMs = Date.now();
  for (const { name } of site.agents) absences.push({ agent: name, fromMs, toMs, mustBeReported });
}

/** Giving up is no error here: the checker tells of the incident that is missing. */
async function reportsSilence({ witness }: World, agent: string): Promise<void> {
  const isReported = async (): Promise<boolean> =>
    (await witness.incidents()).some(
      ({ state, cause, recovering }) => state === 'open' && !recovering && cause.agent === agent,
    );
  await eventually(isReported, { ...WAIT, intervalMs: 500 }).catch(() => undefined);
}

export const DISRUPTIONS = {
  'kill the deciding manager': async ({ world }): Promise<number> =>
    killAndReplace(world, await ownerOf(world, DECIDE)),

  'freeze the deciding manager': async ({ world }): Promise<number> =>
    freezeAndWake(world, await ownerOf(world, DECIDE)),

  /** The receiver fails meanwhile, so that the successor has notifications to repeat. */
  async 'freeze the notifying manager'({ world, network }): Promise<number | undefined> {
    const { webhook } = world;
    const before = webhook.requests.length;
    webhook.status = 503;
    network.failOneMore(world.sites.hq);
    await eventually(() => webhook.requests.length > before, WAIT);
    const victim = await ownerOf(world, NOTIFY);
    const takeover = freezeAndWake(world, victim);
    webhook.status = 200;
    return takeover;
  },

  async 'kill the NATS leader of the observations'({ world }): Promise<number | undefined> {
    const { cluster } = await eventually(() => world.witness.stream(streams.observations));
    return killAndReplace(
      world,
      found(world.nats.nodes.find(({ name }) => name === cluster?.leader)),
    );
  },

  'kill the Redis primary': async ({ world }): Promise<number> =>
    killAndReplace(world, await primaryOf(world)),

  /** The kernel still accepts connections for a stopped process. */
  'make the Redis primary accept and never answer': async ({ world }): Promise<number> =>
    freezeAndWake(world, await primaryOf(world)),

  /** It is cut off first, so that it dies with observations that only its spool holds. */
  async 'kill an agent'(scene): Promise<number | undefined> {
    const { hq, depot } = scene.world.sites;
    const site = scene.random() < 0.5 ? hq : depot;
    const victim = found(site.agents[0]);
    const killed = sleep(2_000).then(() => victim.kill());
    await whileCutOff(scene, site, killed, false);
    await victim.startAgain();
    return undefined;
  },

  /** Too short for a silence. A host fails meanwhile, which only the site's other agent sees. */
  async 'freeze an agent'({ world, network, absences }): Promise<number | undefined> {
    const { hq } = world.sites;
    const victim = found(hq.agents[1]);
    const fromMs = Date.now();
    victim.signal('SIGSTOP');
    network.failOneMore(hq);
    await sleep(AGENT_FREEZE_MS);
    victim.signal('SIGCONT');
    absences.push({ agent: victim.name, fromMs, toMs: Date.now(), mustBeReported: false });
    return undefined;
  },

  async 'cut off a site whose spool disk is full'(scene): Promise<number | undefined> {
    const { world, network, cutOffMs } = scene;
    const { branch } = world.sites;
    const filler = `${BRANCH_DISK}/filler`;
    // The spool frees its own file when a write fails, so that room has to be taken as well.
    await eventually(async () => {
      await branch.lab.exec('probe', ['sh', '-c', `head -c 2M /dev/zero >>${filler}; true`]);
      return /cannot write the spool/.test((await world.witness.status()).problems.join());
    }, WAIT);
    const unseen =
      cutOffMs > 3 * UNSEEN_FAULT_MS ? network.failUnseen(branch, UNSEEN_FAULT_MS) : undefined;
    const silent = reportsSilence(world, 'branch-1');
    await whileCutOff(scene, branch, Promise.all([sleep(cutOffMs), silent, unseen]), true);
    await branch.lab.exec('probe', ['rm', filler]);
    return undefined;
  },

  async 'cut off a site'(scene): Promise<number | undefined> {
    const { world, network, cutOffMs } = scene;
    const { depot } = world.sites;
    const unseen = network.failUnseen(depot, UNSEEN_FAULT_MS);
    return whileCutOff(scene, depot, Promise.all([sleep(cutOffMs), unseen]), true);
  },
} satisfies Record<string, Disruption>;

export type DisruptionName = keyof typeof DISRUPTIONS;

import { join } from 'node:path';
import { type Assignment, type Bus, InputError, type Observation, pause } from '@netverdict/proto';
import type { Logger } from 'pino';
import type { Collector } from '../collector.ts';
import { Publisher } from '../delivery/publisher.ts';
import { Spool } from '../delivery/spool.ts';
import { startResponder } from '../questions/index.ts';
import { AssignmentFeed } from './assignment-feed.ts';
import { CollectorRunner } from './collector-runner.ts';
import { readArpTable, readHostNetwork } from './host-network.ts';
import { Resolutions } from './resolutions.ts';

const REDIAL_MS = 1_000;

export interface AgentOptions {
  name: string;
  /** For the spool, the remembered assignment and what collectors learn. */
  dataDir: string;
  spoolBytes?: number;
  collectors: Collector[];
  /** Called until it succeeds. The agent closes the bus when it stops. */
  connect(): Promise<Bus>;
  log: Logger;
}

export interface RunningAgent {
  /** Settles once the agent has stopped. It rejects when the agent cannot go on. */
  readonly finished: Promise<void>;
  stop(): Promise<void>;
}

/** Starts at once, and works from what it remembers for as long as the centre cannot be reached. */
export function startAgent(options: AgentOptions): RunningAgent {
  return new Agent(options);
}

class Agent implements RunningAgent {
  readonly finished: Promise<void>;

  readonly #options: AgentOptions;
  readonly #abort = new AbortController();
  readonly #spool: Spool;
  readonly #publisher: Publisher;
  readonly #feed: AssignmentFeed;
  readonly #runners: CollectorRunner[];
  #responder: ReturnType<typeof startResponder> | undefined;
  #resolutions = new Resolutions([]);
  #workingSinceMs: number | undefined;
  #heartbeatTimer: NodeJS.Timeout | undefined;

  constructor(options: AgentOptions) {
    const { name, dataDir, log } = options;
    this.#options = options;
    this.#spool = new Spool(join(dataDir, 'spool'), options.spoolBytes);
    this.#publisher = new Publisher(name, this.#spool, log);
    this.#feed = new AssignmentFeed({
      agent: name,
      cachePath: join(dataDir, 'assignment.json'),
      log,
      onAssignment: (assignment): void => this.#assign(assignment),
    });
    this.#runners = options.collectors.map((collector) => this.#runnerFor(collector));
    this.finished = this.#run();
  }

  stop(): Promise<void> {
    this.#abort.abort();
    return this.finished.catch(() => undefined);
  }

  async #run(): Promise<void> {
    const { name, log } = this.#options;
    const { signal } = this.#abort;
    try {
      const bus = await this.#dial();
      if (bus === undefined) return;
      this.#responder = startResponder({ name, bus, log });
      this.#advertise();
      await Promise.all([this.#feed.run(bus, signal), this.#publisher.run(bus, signal)]);
      this.#responder.stop();
      this.#responder = undefined;
      await bus.close();
    } finally {
      clearInterval(this.#heartbeatTimer);
      await Promise.all(this.#runners.map((runner) => runner.stop()));
    }
  }

  async #dial(): Promise<Bus | undefined> {
    let lastReason: string | undefined;
    while (!this.#abort.signal.aborted) {
      try {
        return await this.#options.connect();
      } catch (error) {
        if (error instanceof InputError) throw error;
        const { message } = error as Error;
        if (message !== lastReason) this.#options.log.warn(`${message}; dialling again`);
        lastReason = message;
      }
      this.#feed.fallBackOnCache();
      await pause(REDIAL_MS, this.#abort.signal);
    }
    return undefined;
  }

  #runnerFor(collector: Collector): CollectorRunner {
    return new CollectorRunner(collector, {
      log: this.#options.log.child({ collector: collector.name }),
      stateDir: join(this.#options.dataDir, collector.name),
      emit: (observation): void => this.#emit(observation),
      onSkillsChanged: (): void => this.#advertise(),
    });
  }

  #assign(assignment: Assignment): void {
    const { devices, agent, intervals } = assignment;
    const segments = agent.capture.length + agent.flowExport.length;
    this.#options.log.info(`watching devices: ${devices.length}, segments: ${segments}`);
    this.#resolutions = new Resolutions(devices.flatMap(({ addresses }) => addresses));
    this.#beat();
    clearInterval(this.#heartbeatTimer);
    this.#heartbeatTimer = setInterval(() => this.#beat(), intervals.pingMs);
    for (const runner of this.#runners) runner.assign(assignment);
  }

  #advertise(): void {
    this.#responder?.setSkills(this.#runners.flatMap((runner) => runner.skills));
  }

  #beat(): void {
    this.#workingSinceMs ??= performance.now();
    const spoolStatus = { name: 'spool', problem: this.#spool.problem };
    const heartbeat = {
      ...readHostNetwork(),
      resolutions: this.#resolutions.news(readArpTable()),
      collectors: [...this.#runners.map((runner) => runner.status), spoolStatus],
      droppedBatches: this.#publisher.droppedBatches,
      clockOffsetMs: this.#feed.clockOffsetMs,
      uptimeMs: Math.round(performance.now() - this.#workingSinceMs),
    };
    this.#emit({ type: 'heartbeat', timeMs: Date.now(), heartbeat });
  }

  #emit(observation: Observation): void {
    const timeMs = observation.timeMs + this.#feed.clockOffsetMs;
    try {
      this.#publisher.enqueue({ ...observation, timeMs });
    } catch (error) {
      this.#options.log.error({ err: error }, `cannot encode a ${observation.type} observation`);
    }
  }
}

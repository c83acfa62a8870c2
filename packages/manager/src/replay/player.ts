import type { Incident, IncidentEvent } from '@netverdict/proto';
import type { Answer, Question } from '../diagnosis/index.ts';
import type { ManagerSettings } from '../pipeline/settings.ts';
import { MetricFeed } from './metric-feed.ts';
import type { Scenario, ScenarioEvent } from './scenario.ts';
import { scenarioSettings } from './scenario-settings.ts';
import { SimulatedNetwork } from './simulated-network.ts';
import { Simulation } from './simulation.ts';

/** Without `until`, a scenario runs this long past its last event. */
const DEFAULT_TAIL_SECONDS = 300;
const STEPS_PER_PING = 10;
/** In quiet time a step is this share of the time since anything happened. */
const QUIET_STEP_SHARE = 1 / 25;

export interface ReplayOptions {
  /** Rules, alarm settings and intervals; its inventory yields to the scenario's. */
  settings?: ManagerSettings;
  /** Stands in for the agents' skills. Without an answer, the asker times out. */
  answer?(question: Question): Answer | undefined;
}

export interface ReplayResult {
  incidents: Incident[];
  events: IncidentEvent[];
}

/** Moves the clock from one moment at which something may happen to the next. */
class Player {
  readonly #simulation: Simulation;
  readonly #network: SimulatedNetwork;
  readonly #metrics: MetricFeed;
  readonly #answer: ReplayOptions['answer'];
  readonly #startMs: number;
  readonly #endMs: number;
  /** The next one last. */
  readonly #events: ScenarioEvent[];
  #activeMs: number;
  #heartbeatMs = Number.NEGATIVE_INFINITY;

  constructor(scenario: Scenario, simulation: Simulation, answer: ReplayOptions['answer']) {
    this.#simulation = simulation;
    this.#answer = answer;
    this.#startMs = scenario.start === undefined ? 0 : Date.parse(scenario.start);
    this.#activeMs = this.#startMs;
    const events = scenario.events.toSorted((a, b) => a.at - b.at);
    const until = scenario.until ?? (events.at(-1)?.at ?? 0) + DEFAULT_TAIL_SECONDS;
    this.#events = events.toReversed();
    this.#endMs = this.#timeOf(until);
    this.#network = new SimulatedNetwork(scenario, simulation);
    this.#metrics = new MetricFeed(simulation, this.#network);
    this.#metrics.checkLoad(events, until);
  }

  play(): void {
    const simulation = this.#simulation;
    simulation.nowMs = this.#startMs;
    this.#network.sweep();
    this.#network.pollRound();
    this.#step();
    while (simulation.nowMs < this.#endMs) {
      simulation.nowMs = this.#nextMs();
      this.#step();
    }
  }

  #step(): void {
    const [simulation, network] = [this.#simulation, this.#network];
    const { nowMs, catalog } = simulation;
    const eventCount = simulation.events.length;
    if (nowMs - this.#heartbeatMs >= catalog.heartbeatMs) {
      this.#heartbeatMs = nowMs;
      network.heartbeat();
    }
    while (this.#nextEventMs() <= nowMs) {
      const event = this.#events.pop() as ScenarioEvent;
      if (event.metrics === undefined) network.apply(event);
      else this.#metrics.apply(event);
      this.#activeMs = nowMs;
    }
    const isOnBeat = (intervalMs: number): boolean => (nowMs - this.#startMs) % intervalMs === 0;
    if (isOnBeat(catalog.intervals.pingMs)) network.sweep();
    if (isOnBeat(catalog.intervals.snmpMs) && network.needsPoll) {
      network.pollRound();
      this.#activeMs = nowMs;
    }
    this.#metrics.sampleDue();
    simulation.advance();
    if (simulation.questions.length > 0 || simulation.events.length > eventCount) {
      this.#activeMs = nowMs;
    }
    for (const question of simulation.questions.splice(0)) this.#respond(question);
  }

  #respond(question: Question): void {
    if (question.predicate === 'port-status') this.#network.poll(String(question.given[0]));
    const answer = this.#answer?.(question);
    if (answer !== undefined) this.#simulation.apply({ type: 'answer', answer });
  }

  #nextMs(): number {
    const { nowMs, catalog } = this.#simulation;
    const { pingMs, snmpMs } = catalog.intervals;
    const nextBeat = (intervalMs: number): number =>
      nowMs + intervalMs - ((nowMs - this.#startMs) % intervalMs);
    const fineMs = Math.ceil(pingMs / STEPS_PER_PING);
    const quietSteps = Math.floor(((nowMs - this.#activeMs) * QUIET_STEP_SHARE) / fineMs);
    return Math.min(
      nextBeat(fineMs) + Math.max(quietSteps - 1, 0) * fineMs,
      this.#nextEventMs(),
      this.#network.needsSweep ? nextBeat(pingMs) : Number.POSITIVE_INFINITY,
      this.#network.needsPoll ? nextBeat(snmpMs) : Number.POSITIVE_INFINITY,
      this.#metrics.nextMs,
      this.#endMs,
    );
  }

  #nextEventMs(): number {
    return this.#timeOf(this.#events.at(-1)?.at ?? Number.POSITIVE_INFINITY);
  }

  #timeOf(seconds: number): number {
    return this.#startMs + Math.round(seconds * 1_000);
  }
}

/** Plays a scenario on a simulation that was built with its `scenarioSettings`. */
export function playScenario(
  scenario: Scenario,
  simulation: Simulation,
  answer?: ReplayOptions['answer'],
): ReplayResult {
  new Player(scenario, simulation, answer).play();
  return { incidents: simulation.incidents(), events: simulation.events };
}

/** Runs a scenario through the manager's own stages, in event time. */
export function runScenario(scenario: Scenario, options: ReplayOptions = {}): ReplayResult {
  const simulation = new Simulation(scenarioSettings(scenario, options.settings));
  return playScenario(scenario, simulation, options.answer);
}

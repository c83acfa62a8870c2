import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { type Assignment, type Observation, pause } from '@netverdict/proto';
import type { Logger } from 'pino';
import type { Collector, Skill } from '../collector.ts';

const RETRY_MS = 10_000;

export interface RunnerOptions {
  log: Logger;
  stateDir: string;
  emit(observation: Observation): void;
  onSkillsChanged(): void;
}

/** Keeps one collector running on its share of the assignment, whatever the others do. */
export class CollectorRunner {
  skills: Skill[] = [];

  readonly #collector: Collector;
  readonly #options: RunnerOptions;
  #problem: string | undefined;
  #share: string | undefined;
  #abort = new AbortController();
  #running: Promise<void> = Promise.resolve();

  constructor(collector: Collector, options: RunnerOptions) {
    this.#collector = collector;
    this.#options = options;
  }

  get status(): { name: string; problem?: string } {
    return { name: this.#collector.name, problem: this.#problem };
  }

  assign(assignment: Assignment): void {
    const share = JSON.stringify([this.#collector.share(assignment)]);
    if (share === this.#share) return;
    this.#share = share;
    const stopped = this.stop();
    this.#abort = new AbortController();
    const { signal } = this.#abort;
    this.#running = stopped.then(() => this.#keepRunning(assignment, signal));
  }

  stop(): Promise<void> {
    this.#abort.abort();
    return this.#running;
  }

  async #keepRunning(assignment: Assignment, signal: AbortSignal): Promise<void> {
    let lastFailure: string | undefined;
    while (!signal.aborted) {
      this.#problem = undefined;
      try {
        await this.#run(assignment, signal);
      } catch (error) {
        this.#problem = (error as Error).message;
        if (this.#problem !== lastFailure) this.#options.log.error(this.#problem);
        lastFailure = this.#problem;
      }
      this.#setSkills([]);
      await pause(RETRY_MS, signal);
    }
  }

  async #run(assignment: Assignment, signal: AbortSignal): Promise<void> {
    const { log, stateDir, emit } = this.#options;
    mkdirSync(stateDir, { recursive: true, mode: 0o700 });
    await this.#collector.run({
      assignment,
      signal,
      log,
      stateDir,
      emit,
      offer: (skill): void => this.#setSkills([...this.skills, skill]),
      setProblem: (problem): void => {
        if (problem !== undefined && problem !== this.#problem) log.warn(problem);
        this.#problem = problem;
      },
    });
    if (!signal.aborted) await once(signal, 'abort');
  }

  #setSkills(skills: Skill[]): void {
    if (skills.length === 0 && this.skills.length === 0) return;
    this.skills = skills;
    this.#options.onSkillsChanged();
  }
}

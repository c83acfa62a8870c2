import type { Incident, IncidentEvent } from '@netverdict/proto';
import type { Question } from '../diagnosis/index.ts';
import { Catalog } from '../pipeline/catalog.ts';
import { createDecider } from '../pipeline/decide.ts';
import { createEvaluator, type Evaluator } from '../pipeline/evaluate.ts';
import type { AgentObservation, Decider } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { ManagerSettings } from '../pipeline/settings.ts';
import type { Symptom } from '../pipeline/symptom.ts';
import { State } from '../store/state.ts';

/** Both stages of the manager, joined in memory and run on a clock that the caller moves. */
export class Simulation {
  readonly catalog: Catalog;
  readonly events: IncidentEvent[] = [];
  /** What the deciding stage has asked, for the caller to take and answer. */
  readonly questions: Question[] = [];
  nowMs = 0;
  readonly #settings: ManagerSettings;
  #evaluator!: Evaluator;
  #decider!: Required<Decider>;

  constructor(settings: ManagerSettings) {
    this.#settings = settings;
    this.catalog = new Catalog(settings.inventory);
    this.load(new State(), new State());
  }

  /** Builds the stages on the given state. */
  load(evaluated: State, decided: State): void {
    const { catalog } = this;
    this.#evaluator = createEvaluator({ catalog, state: evaluated }, this.#settings);
    this.#decider = createDecider({ catalog, state: decided }, this.#settings, {
      emit: (event): void => void this.events.push(event),
      ask: (question): void => void this.questions.push(question),
    });
  }

  observe(observation: AgentObservation): void {
    this.#evaluator.evaluate(observation, (symptom) => this.apply(symptom));
  }

  sample(sample: Sample): void {
    this.#evaluator.judge(sample, (symptom) => this.apply(symptom));
  }

  apply(symptom: Symptom): void {
    this.#decider.apply(symptom, this.nowMs);
  }

  /** Does what is due at `nowMs`. */
  advance(): void {
    this.#decider.advance(this.nowMs);
  }

  /** Tells the deciding stage that nobody has watched the time before `nowMs`. */
  resume(): void {
    this.#decider.resume(this.nowMs);
  }

  /** Every incident as last seen, in the order of opening. */
  incidents(): Incident[] {
    return [...new Map(this.events.map(({ incident }) => [incident.id, incident])).values()];
  }
}

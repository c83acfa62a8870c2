import type { Observation } from '@netverdict/proto';
import type { State } from '../store/state.ts';
import type { Catalog } from './catalog.ts';
import type { Sample } from './sample.ts';
import type { Symptom } from './symptom.ts';

/**
 * What every part of the two stages is built from. Parts are deterministic: they do no I/O, read no
 * clock and draw no random numbers, and all they must remember lives in `state`.
 */
export interface PartContext {
  catalog: Catalog;
  state: State;
}

/** An observation with the agent that made it, which is in the catalog. */
export type AgentObservation = Observation & { agent: string };

export type EmitSymptom = (symptom: Symptom) => void;

/** Turns raw observations into samples. Keeps cold state only. */
export interface Sampler {
  sample(observation: AgentObservation): Sample[];
}

/** Turns raw observations straight into symptoms. Keeps hot state only. */
export interface Observer {
  observe(observation: AgentObservation, emit: EmitSymptom): void;
}

/** Turns samples into symptoms. What it has announced is hot state; what it learned is cold. */
export interface Judge {
  judge(sample: Sample, emit: EmitSymptom): void;
  /** After a crash: takes a sample that was judged before, to bring cold state up to date. */
  relearn(sample: Sample): void;
}

/** A part of the deciding stage. Keeps hot state only, and skips symptoms that are not its own. */
export interface Decider {
  /** `nowMs` never goes backwards. */
  apply(symptom: Symptom, nowMs: number): void;
  /** Does what is due. It is called several times a second, so it is cheap when nothing is. */
  advance(nowMs: number): void;
  /** Nothing could be observed before `nowMs` (all was stopped), so that silence proves nothing. */
  resume?(nowMs: number): void;
}

import { type Advertisement, KQML_LEASE_MS, type Sentence } from '@netverdict/proto';

interface Participant {
  expiresMs: number;
  /** By predicate. */
  relations: Map<string, { given: string[]; answers: string[]; subjects: Set<string> }>;
}

/** A participant that can answer a relation, and the names of that relation's arguments. */
export interface Offer {
  agent: string;
  given: string[];
  answers: string[];
}

const MAX_PARTICIPANTS = 10_000;
const MAX_RELATIONS = 64;
const MAX_SUBJECTS = 100_000;

/** Who has registered, and what each can answer. */
export class Directory {
  readonly #participants = new Map<string, Participant>();

  /** Starts afresh: what the participant advertised before no longer counts. */
  register(name: string): Participant {
    if (this.#participants.size >= MAX_PARTICIPANTS) {
      for (const known of this.#participants.keys()) this.#current(known);
    }
    if (this.#participants.size >= MAX_PARTICIPANTS && !this.#participants.has(name)) {
      throw new Error(`there are already ${MAX_PARTICIPANTS} participants`);
    }
    const participant = { expiresMs: performance.now() + KQML_LEASE_MS, relations: new Map() };
    this.#participants.set(name, participant);
    return participant;
  }

  unregister(name: string): void {
    this.#participants.delete(name);
  }

  advertise(name: string, { predicate, given, answers, subjects }: Advertisement): void {
    const { relations } = this.#current(name) ?? this.register(name);
    const known = relations.get(predicate)?.subjects ?? new Set<string>();
    if (relations.size >= MAX_RELATIONS && !relations.has(predicate)) {
      throw new Error(`a participant advertises at most ${MAX_RELATIONS} relations`);
    }
    if (known.size + subjects.length > MAX_SUBJECTS) {
      throw new Error(`a relation has at most ${MAX_SUBJECTS} subjects`);
    }
    for (const subject of subjects) known.add(subject);
    relations.set(predicate, { given, answers, subjects: known });
  }

  offers(predicate: string, subject: string): Offer[] {
    return [...this.#participants.keys()].sort().flatMap((agent) => {
      const relation = this.#current(agent)?.relations.get(predicate);
      if (!relation?.subjects.has(subject)) return [];
      return [{ agent, given: relation.given, answers: relation.answers }];
    });
  }

  /** `(skill agent relation usage subject-count)` for all that is advertised. */
  skills(): Sentence[] {
    return [...this.#participants.keys()].sort().flatMap((agent) =>
      [...(this.#current(agent)?.relations ?? [])].map(
        ([predicate, { given, answers, subjects }]) => {
          const usage = [...given, ...answers.map((name) => `?${name}`)].join(' ');
          return { predicate: 'skill', values: [agent, predicate, usage, subjects.size] };
        },
      ),
    );
  }

  #current(name: string): Participant | undefined {
    const participant = this.#participants.get(name);
    if (participant === undefined || participant.expiresMs > performance.now()) return participant;
    this.#participants.delete(name);
    return undefined;
  }
}

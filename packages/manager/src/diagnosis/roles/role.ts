import {
  type Bus,
  factsToTerm,
  KqmlEndpoint,
  KqmlError,
  KqmlSubscribers,
  matchesPattern,
  nameTerm,
  type Pattern,
  type ReceivedKqml,
  readQuery,
  type Sentence,
  type Subscription,
} from '@netverdict/proto';

/** The facts that may fit a question, and the names of their arguments. */
export interface Found {
  names: string[];
  facts: Sentence[];
}

/** What makes one role differ from another. */
export interface Duties {
  /** Rejects when the question is not this role's to answer. */
  lookUp(pattern: Pattern, request: ReceivedKqml): Promise<Found>;
  /** Whether this participant may ask and subscribe. */
  mayAsk(sender: string): boolean;
  /** The relations that can be subscribed to. */
  publishes?: readonly string[];
  /** Runs in one manager, for messages that are no question. False when it is not understood. */
  once?(message: ReceivedKqml): boolean | Promise<boolean>;
  /** Runs in every manager. */
  everywhere(message: ReceivedKqml): void;
}

const MAX_SUBSCRIPTIONS = 256;
const QUEUE = 'kqml-roles';

/** Arguments that a question leaves off at the end may be anything. */
function fits(pattern: Pattern, { predicate, values }: Sentence): boolean {
  return matchesPattern(pattern, { predicate, values: values.slice(0, pattern.values.length) });
}

/**
 * One of the six participants. It runs in every manager: all of them hear what must be remembered
 * (advertisements, subscriptions), while each question is answered by just one.
 */
export class Role {
  readonly endpoint: KqmlEndpoint;
  readonly #duties: Duties;
  readonly #subscribers = new KqmlSubscribers(MAX_SUBSCRIPTIONS);
  readonly #listeners: Subscription[];

  constructor(name: string, bus: Bus, duties: Duties) {
    this.endpoint = new KqmlEndpoint(name, bus);
    this.#duties = duties;
    this.#listeners = [
      this.endpoint.listen((message) => this.#remember(message), { silent: true }),
      this.endpoint.listen((message) => this.#respond(message), { queue: QUEUE }),
    ];
  }

  /** Passes facts on to the subscribers whose question they fit. */
  publish(performative: 'tell' | 'untell', facts: Sentence[]): void {
    for (const { request, pattern } of this.#subscribers.current()) {
      const fitting = facts.filter((fact) => fits(pattern, fact));
      if (fitting.length > 0) this.endpoint.answer(request, fitting, performative);
    }
  }

  stop(): void {
    for (const listener of this.#listeners) listener.stop();
  }

  #remember(message: ReceivedKqml): void {
    if (message.performative === 'subscribe') this.#subscribe(message);
    else if (message.performative === 'discard') this.#subscribers.discard(message);
    else this.#duties.everywhere(message);
  }

  #checkAsker({ sender }: ReceivedKqml): void {
    if (!this.#duties.mayAsk(sender)) throw new Error('an agent answers questions and asks none');
  }

  #subscribe(message: ReceivedKqml): void {
    this.#checkAsker(message);
    const { predicate } = readQuery(message).pattern;
    if (!this.#duties.publishes?.includes(predicate)) {
      throw new Error(`${this.endpoint.name} takes no subscription to ${predicate}`);
    }
    this.#subscribers.add(message);
  }

  async #respond(message: ReceivedKqml): Promise<void> {
    const { performative } = message;
    if (performative === 'subscribe') this.#subscribe(message);
    if (performative === 'subscribe' || performative === 'ask-one' || performative === 'ask-all') {
      this.#checkAsker(message);
      const { pattern, onlyFirst } = readQuery(message);
      const { names, facts: known } = await this.#duties.lookUp(pattern, message);
      const facts = known.filter((fact) => fits(pattern, fact));
      this.endpoint.send(message.sender, 'tell', {
        'in-reply-to': message.parameters.get('reply-with'),
        arguments: names.map(nameTerm),
        content: factsToTerm(onlyFirst ? facts.slice(0, 1) : facts),
      });
    } else if (!message.parameters.has('in-reply-to') && !(await this.#duties.once?.(message))) {
      throw new KqmlError(`${this.endpoint.name} does not take this ${performative}`);
    }
  }
}

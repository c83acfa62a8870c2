import {
  type BusMessage,
  factsFromTerm,
  factsToTerm,
  KQML_ROLES,
  matchesPattern,
  type Pattern,
  parameterText,
  type ReceivedKqml,
  readAdvertisement,
  type Sentence,
  type Subscription,
  subjects,
} from '@netverdict/proto';
import type { ManagerContext } from '../../api/route-context.ts';
import { type Answer, type AnswerRow, camelCase, type Question } from '../question.ts';
import { FAULTS_MAP, type ToldFault } from '../reporter.ts';
import { BROKER_TIMEOUT_MS, Broker, type Brokered } from './broker.ts';
import { Directory } from './directory.ts';
import { Inquirer } from './inquirer.ts';
import { argumentNames, faultFacts, MANAGER_RELATIONS, storedFacts } from './knowledge.ts';
import { type Duties, type Found, Role } from './role.ts';

export interface KqmlRoles {
  stop(): void;
}

const { monitoring, systemLocation, applicationLocation, userInterface, control, information } =
  KQML_ROLES;

/** The way of a fault: each role adds its own layer and tells the next. */
const CHAIN = [
  { name: monitoring, adds: 'network-fault', tells: [userInterface, systemLocation] },
  { name: systemLocation, adds: 'system-fault', tells: [applicationLocation] },
  { name: applicationLocation, adds: 'application-fault', tells: [userInterface] },
];
const FAULT_RELATIONS = [...CHAIN.map(({ adds }) => adds), 'diagnosis'];
const APPLICATION_RELATIONS = ['host-service', 'top-process', 'large-directory'];

const MAX_ANSWER_ROWS = 20;

function toAnswer(questionId: string, { offer, facts, problem, messages }: Brokered): Answer {
  const rows = facts.slice(0, MAX_ANSWER_ROWS).map(({ values }): AnswerRow => {
    const answered = values.slice(offer?.given.length);
    const entries = (offer?.answers ?? []).map((name, index) => [camelCase(name), answered[index]]);
    return Object.fromEntries(entries.filter(([, value]) => value !== null));
  });
  return { questionId, agent: offer?.agent, rows, problem, messages };
}

/** The six roles of Cho, Ahn and Chung, as participants on the bus. */
class Roles implements KqmlRoles {
  readonly #context: ManagerContext;
  readonly #directory = new Directory();
  readonly #inquirer = new Inquirer();
  readonly #broker: Broker;
  readonly #roles = new Map<string, Role>();
  readonly #questions: Subscription;
  #stopped = false;

  constructor(context: ManagerContext) {
    this.#context = context;
    this.#broker = new Broker(context, this.#directory, this.#inquirer);
    for (const { name, adds } of CHAIN) {
      this.#add(name, [adds], {
        publishes: [adds],
        once: (message) => this.#passOn(name, message),
      });
    }
    this.#add(userInterface, [...MANAGER_RELATIONS.keys()], {
      publishes: FAULT_RELATIONS,
      once: (message) => this.#present(message),
    });
    this.#add(information, ['device', 'diagnosis', 'past-fault'], {});
    this.#add(control, ['skill'], { once: (message) => this.#enrol(message, new Directory()) });
    this.#questions = context.bus.subscribe(
      subjects.questions,
      (message) => this.#take(message),
      'questions',
    );
    for (const agent of context.catalog.agents.keys()) {
      this.#role(control).endpoint.send(agent, 'register', { name: control });
    }
  }

  stop(): void {
    this.#stopped = true;
    this.#questions.stop();
    for (const role of this.#roles.values()) role.stop();
    this.#inquirer.abandonAll();
  }

  #add(name: string, relations: string[], duties: Partial<Duties>): void {
    const role = new Role(name, this.#context.bus, {
      lookUp: (pattern, request): Promise<Found> => this.#lookUp(name, relations, pattern, request),
      // The answers cover every site, and an agent's login must open no site but its own.
      mayAsk: (sender): boolean => !this.#context.catalog.agents.has(sender),
      everywhere: (message): void => {
        this.#inquirer.hear(message);
        if (name === control) this.#enrol(message, this.#directory);
      },
      ...duties,
    });
    this.#roles.set(name, role);
  }

  #role(name: string): Role {
    return this.#roles.get(name) as Role;
  }

  /**
   * The manager that answers for the control role tries this on a spare directory, to say what is
   * wrong.
   */
  #enrol(message: ReceivedKqml, directory: Directory): boolean {
    const { performative, sender } = message;
    if (performative === 'register') directory.register(sender);
    else if (performative === 'unregister') directory.unregister(sender);
    else if (performative === 'advertise') directory.advertise(sender, readAdvertisement(message));
    else return false;
    return true;
  }

  /**
   * A role answers its own relations. The control and user interface roles find an agent for
   * others.
   */
  async #lookUp(
    name: string,
    relations: string[],
    pattern: Pattern,
    message: ReceivedKqml,
  ): Promise<Found> {
    const { predicate } = pattern;
    if (relations.includes(predicate)) {
      const names = argumentNames(pattern);
      if (predicate === 'skill') return { names, facts: this.#directory.skills() };
      return { names, facts: await storedFacts(this.#context, predicate) };
    }
    if (name !== control && name !== userInterface) {
      throw new Error(`${name} answers ${relations.join(', ')}`);
    }
    const agent = parameterText(message, 'agent');
    const request = {
      pattern,
      agent,
      onlyAgent: agent !== undefined,
      timeoutMs: BROKER_TIMEOUT_MS,
    };
    const { offer, facts, problem } = await this.#broker.ask(this.#role(name).endpoint, request);
    if (offer === undefined || problem !== undefined) throw new Error(problem);
    return { names: [...offer.given, ...offer.answers], facts };
  }

  async #take({ data }: BusMessage): Promise<undefined> {
    try {
      const question: Question = JSON.parse(Buffer.from(data).toString());
      const { performative, predicate, given } = question;
      if (performative === undefined) await this.#put(question);
      else await this.#tellNext(monitoring, performative, { predicate, values: given });
    } catch (error) {
      this.#context.log.warn({ err: error }, 'a question could not be put');
    }
  }

  async #put({ id, predicate, given, agent, site, timeoutMs }: Question): Promise<void> {
    const role = this.#role(
      APPLICATION_RELATIONS.includes(predicate) ? applicationLocation : systemLocation,
    );
    const request = {
      pattern: { predicate, values: given },
      agent,
      site,
      timeoutMs: timeoutMs ?? BROKER_TIMEOUT_MS,
    };
    const result = await this.#broker
      .ask(role.endpoint, request)
      .catch((error: Error) => ({ facts: [], problem: error.message, messages: [] }));
    if (timeoutMs === undefined || this.#stopped) return;
    await this.#context.submit({ type: 'answer', answer: toAnswer(id, result) });
  }

  /** The network fault in a `tell` or `untell` between roles. Nobody else may state faults. */
  #faultIn(message: ReceivedKqml): Sentence | undefined {
    const isStatement = message.performative === 'tell' || message.performative === 'untell';
    if (!isStatement || !this.#roles.has(message.sender)) return undefined;
    return factsFromTerm(message.parameters.get('content'))[0];
  }

  async #factsOf(networkFault: Sentence): Promise<Sentence[]> {
    const id = String(networkFault.values[0]);
    const fault = await this.#context.stored.decidedEntry<ToldFault>(FAULTS_MAP, id);
    return fault === undefined ? [networkFault] : faultFacts(fault);
  }

  async #passOn(name: string, message: ReceivedKqml): Promise<boolean> {
    const fault = this.#faultIn(message);
    if (fault !== undefined) {
      await this.#tellNext(name, message.performative as 'tell' | 'untell', fault);
    }
    return fault !== undefined;
  }

  async #tellNext(
    name: string,
    performative: 'tell' | 'untell',
    networkFault: Sentence,
  ): Promise<void> {
    const position = CHAIN.findIndex((link) => link.name === name);
    const layers = CHAIN.slice(0, position + 1).map(({ adds }) => adds);
    const facts = (await this.#factsOf(networkFault)).filter(({ predicate }) =>
      layers.includes(predicate),
    );
    const role = this.#role(name);
    role.publish(performative, facts);
    for (const next of CHAIN[position]?.tells ?? []) {
      role.endpoint.send(next, performative, { content: factsToTerm(facts) });
    }
  }

  /**
   * The monitoring role's word is passed on at once, and the rest when the last role has spoken.
   */
  async #present(message: ReceivedKqml): Promise<boolean> {
    const fault = this.#faultIn(message);
    if (fault === undefined) return false;
    const rest = async (): Promise<Sentence[]> =>
      (await this.#factsOf(fault)).filter((fact) => !matchesPattern(fault, fact));
    const facts = message.sender === monitoring ? [fault] : await rest();
    this.#role(userInterface).publish(message.performative as 'tell' | 'untell', facts);
    return true;
  }
}

/** Runs in every manager. */
export function startKqmlRoles(context: ManagerContext): KqmlRoles {
  return new Roles(context);
}

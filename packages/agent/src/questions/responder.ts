import {
  advertisementParts,
  type Bus,
  KQML_LEASE_MS,
  KQML_ROLES,
  KqmlEndpoint,
  KqmlError,
  type KqmlSubscriber,
  KqmlSubscribers,
  parameterText,
  type ReceivedKqml,
  readQuery,
  type Sentence,
  type Subscription,
} from '@netverdict/proto';
import type { Logger } from 'pino';
import type { Skill } from '../collector.ts';
import { chooseSkill, lookUp } from './look-up.ts';

export interface ResponderOptions {
  name: string;
  bus: Bus;
  log: Logger;
  /** How often the answers to standing questions are looked up again. */
  refreshMs?: number;
}

export interface Responder {
  /** Replaces all that was advertised. */
  setSkills(skills: Skill[]): void;
  stop(): void;
}

const DEFAULT_REFRESH_MS = 10_000;
const MAX_SUBSCRIPTIONS = 16;
/** A look-up may poll a device, so a flood of questions must not become a flood of polls. */
const MAX_LOOK_UPS = 64;

function without(facts: Sentence[], others: Sentence[]): Sentence[] {
  const excluded = new Set(others.map((fact) => JSON.stringify(fact)));
  return facts.filter((fact) => !excluded.has(JSON.stringify(fact)));
}

class SkillResponder implements Responder {
  readonly #endpoint: KqmlEndpoint;
  readonly #log: Logger;
  readonly #listener: Subscription;
  readonly #timers: NodeJS.Timeout[];
  readonly #subscribers = new KqmlSubscribers(MAX_SUBSCRIPTIONS);
  /** What each subscriber was last told; absent while a look-up for it is under way. */
  readonly #told = new WeakMap<KqmlSubscriber, Sentence[]>();
  #skills: Skill[] = [];
  #lookUps = 0;
  #stopped = false;

  constructor({ name, bus, log, refreshMs = DEFAULT_REFRESH_MS }: ResponderOptions) {
    this.#endpoint = new KqmlEndpoint(name, bus);
    this.#log = log;
    this.#listener = this.#endpoint.listen((message) => this.#handle(message));
    this.#timers = [
      setInterval(() => this.#announce(), KQML_LEASE_MS / 3).unref(),
      setInterval(() => this.#refreshAll(), refreshMs).unref(),
    ];
    this.#announce();
  }

  setSkills(skills: Skill[]): void {
    this.#skills = skills;
    this.#announce();
  }

  stop(): void {
    if (this.#stopped) return;
    this.#stopped = true;
    for (const timer of this.#timers) clearInterval(timer);
    this.#listener.stop();
    this.#endpoint.send(KQML_ROLES.control, 'unregister', {});
  }

  #announce(): void {
    if (this.#stopped) return;
    this.#endpoint.send(KQML_ROLES.control, 'register', { name: this.#endpoint.name });
    for (const part of this.#skills.flatMap(advertisementParts)) {
      this.#endpoint.send(KQML_ROLES.control, 'advertise', part);
    }
  }

  async #handle(message: ReceivedKqml): Promise<void> {
    switch (message.performative) {
      case 'ask-one':
      case 'ask-all':
        return this.#endpoint.answer(message, await this.#lookUp(message));
      case 'subscribe':
        return this.#subscribe(message);
      case 'discard':
        return this.#subscribers.discard(message);
      case 'register':
        // A manager that has just started introduces itself, and knows nobody yet.
        if (message.sender === KQML_ROLES.control) this.#announce();
        return;
      case 'sorry':
      case 'error':
        return this.#log.warn(
          { sender: message.sender, comment: parameterText(message, 'comment') },
          'a KQML message was refused',
        );
      default:
        throw new KqmlError(`an agent takes questions, not ${message.performative}`);
    }
  }

  async #lookUp(request: ReceivedKqml): Promise<Sentence[]> {
    const { pattern, onlyFirst } = readQuery(request);
    const skill = chooseSkill(this.#skills, pattern);
    if (this.#lookUps >= MAX_LOOK_UPS) throw new Error('too many questions at once');
    this.#lookUps++;
    try {
      const facts = await lookUp(skill, pattern);
      return onlyFirst ? facts.slice(0, 1) : facts;
    } finally {
      this.#lookUps--;
    }
  }

  async #subscribe(request: ReceivedKqml): Promise<void> {
    const facts = await this.#lookUp(request);
    this.#told.set(this.#subscribers.add(request), facts);
    this.#endpoint.answer(request, facts);
  }

  #refreshAll(): void {
    for (const subscriber of this.#subscribers.current()) void this.#refresh(subscriber);
  }

  async #refresh(subscriber: KqmlSubscriber): Promise<void> {
    const before = this.#told.get(subscriber);
    if (before === undefined) return;
    this.#told.delete(subscriber);
    // A failed look-up says nothing about the facts, so none is taken back.
    const now = await this.#lookUp(subscriber.request).catch(() => before);
    this.#told.set(subscriber, now);
    if (this.#stopped) return;
    const [gone, added] = [without(before, now), without(now, before)];
    if (gone.length > 0) this.#endpoint.answer(subscriber.request, gone, 'untell');
    if (added.length > 0) this.#endpoint.answer(subscriber.request, added);
  }
}

/** Registers an agent with the managers, and answers KQML questions from its skills. */
export function startResponder(options: ResponderOptions): Responder {
  return new SkillResponder(options);
}

import { type ReceivedKqml, readQuery } from './endpoint.ts';
import { parameterText } from './message.ts';
import { KQML_LEASE_MS } from './ontology.ts';
import type { Pattern } from './sentence.ts';
import { KqmlError } from './term.ts';

export interface KqmlSubscriber {
  request: ReceivedKqml;
  pattern: Pattern;
  expiresMs: number;
}

/** The standing questions put to one participant, by sender and `:reply-with`. */
export class KqmlSubscribers {
  readonly #subscribers = new Map<string, KqmlSubscriber>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Adds or renews a subscription. */
  add(request: ReceivedKqml): KqmlSubscriber {
    const label = parameterText(request, 'reply-with');
    if (label === undefined) throw new KqmlError('a subscribe needs :reply-with');
    const key = `${request.sender}\n${label}`;
    if (!this.#subscribers.has(key) && this.current().length >= this.#limit) {
      throw new Error(`there are already ${this.#limit} subscriptions`);
    }
    const { pattern } = readQuery(request);
    const subscriber = { request, pattern, expiresMs: performance.now() + KQML_LEASE_MS };
    this.#subscribers.set(key, subscriber);
    return subscriber;
  }

  /** Ends the subscription that a `discard` names in `:in-reply-to`. */
  discard(request: ReceivedKqml): void {
    this.#subscribers.delete(`${request.sender}\n${parameterText(request, 'in-reply-to')}`);
  }

  current(): KqmlSubscriber[] {
    for (const [key, { expiresMs }] of this.#subscribers) {
      if (expiresMs <= performance.now()) this.#subscribers.delete(key);
    }
    return [...this.#subscribers.values()];
  }
}

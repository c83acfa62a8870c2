import { randomUUID } from 'node:crypto';
import {
  factsFromTerm,
  type KqmlEndpoint,
  matchesPattern,
  type Pattern,
  parameterText,
  type ReceivedKqml,
  type Sentence,
  sentenceToTerm,
} from '@netverdict/proto';

/** A question and what came of it. */
export interface Exchange {
  facts: Sentence[];
  problem?: string;
  messages: string[];
}

const MAX_OPEN_QUESTIONS = 4_096;

function readReply(reply: ReceivedKqml | undefined, pattern: Pattern): Omit<Exchange, 'messages'> {
  if (reply === undefined) return { facts: [], problem: 'no answer in time' };
  if (reply.performative !== 'tell') {
    return { facts: [], problem: parameterText(reply, 'comment') ?? reply.performative };
  }
  try {
    const facts = factsFromTerm(reply.parameters.get('content'));
    return { facts: facts.filter((fact) => matchesPattern(pattern, fact)) };
  } catch (error) {
    return { facts: [], problem: `the answer is malformed: ${(error as Error).message}` };
  }
}

/** Puts questions, and pairs each with its reply. */
export class Inquirer {
  /** By the label of the question and the name of whoever was asked. */
  readonly #waiting = new Map<string, (reply: ReceivedKqml | undefined) => void>();

  /** Never rejects. */
  async ask(
    from: KqmlEndpoint,
    receiver: string,
    pattern: Pattern,
    timeoutMs: number,
  ): Promise<Exchange> {
    if (this.#waiting.size >= MAX_OPEN_QUESTIONS) {
      return { facts: [], problem: 'too many questions are open', messages: [] };
    }
    const label = `m-${randomUUID().slice(-12)}`;
    const key = `${label} ${receiver}`;
    const sent = from.send(receiver, 'ask-all', {
      'reply-with': label,
      content: sentenceToTerm(pattern),
    });
    const timer = setTimeout(() => this.#waiting.get(key)?.(undefined), timeoutMs);
    const reply = await new Promise<ReceivedKqml | undefined>((resolve) =>
      this.#waiting.set(key, resolve),
    );
    clearTimeout(timer);
    this.#waiting.delete(key);
    return {
      ...readReply(reply, pattern),
      messages: reply === undefined ? [sent] : [sent, reply.text],
    };
  }

  /** Every manager hears every reply, and all but the one that asked ignore it. */
  hear(message: ReceivedKqml): void {
    this.#waiting.get(`${parameterText(message, 'in-reply-to')} ${message.sender}`)?.(message);
  }

  abandonAll(): void {
    for (const resolve of this.#waiting.values()) resolve(undefined);
  }
}

import type { Bus, BusMessage, Subscription } from '../bus/bus.ts';
import { ANY, senderOf, subjects } from '../subjects.ts';
import {
  KQML_LANGUAGE,
  KQML_ONTOLOGY,
  type KqmlMessage,
  kqmlMessage,
  messageFromTerm,
  type Performative,
  parameterText,
  parseKqml,
  printKqml,
} from './message.ts';
import { factsToTerm, type Pattern, patternFromTerm, type Sentence } from './sentence.ts';
import { KqmlError, type Term } from './term.ts';

export interface ReceivedKqml extends KqmlMessage {
  /** From the subject, which server permissions cover. The `:sender` parameter is ignored. */
  sender: string;
  text: string;
}

/** Throwing `KqmlError` answers with `error`; throwing anything else answers with `sorry`. */
export type KqmlHandler = (message: ReceivedKqml) => void | Promise<void>;

export interface ListenOptions {
  /** Listeners of one queue share the messages. */
  queue?: string;
  /** Never answers a failure, since another listener under the same name does. */
  silent?: boolean;
}

const MAX_LABEL_LENGTH = 200;
const MAX_COMMENT_LENGTH = 500;
const REPEAT_WINDOW_MS = 10_000;
const MAX_REMEMBERED = 4_096;
/** Answering one of these with a complaint could go back and forth for ever. */
const COMPLAINT = /^\s*\(\s*(?:sorry|error)\b/i;

function checkEnvelope(message: KqmlMessage): void {
  for (const [keyword, spoken] of [
    ['language', KQML_LANGUAGE],
    ['ontology', KQML_ONTOLOGY],
  ] as const) {
    const used = parameterText(message, keyword) ?? spoken;
    if (used.toLowerCase() !== spoken.toLowerCase()) {
      throw new KqmlError(`the only :${keyword} spoken here is ${spoken}`);
    }
  }
  if ((parameterText(message, 'reply-with') ?? '').length > MAX_LABEL_LENGTH) {
    throw new KqmlError(`:reply-with has at most ${MAX_LABEL_LENGTH} characters`);
  }
}

/** What an `ask-one` or `ask-all` asks, or the one inside a `subscribe`. Throws `KqmlError`. */
export function readQuery(message: KqmlMessage): { pattern: Pattern; onlyFirst: boolean } {
  const content = message.parameters.get('content');
  const ask = message.performative === 'subscribe' ? messageFromTerm(content) : message;
  if (ask.performative !== 'ask-one' && ask.performative !== 'ask-all') {
    throw new KqmlError('the content of a subscribe is an ask-one or an ask-all');
  }
  const pattern = patternFromTerm(ask.parameters.get('content'));
  return { pattern, onlyFirst: ask.performative === 'ask-one' };
}

/** One named participant's way of sending and receiving KQML on the bus. */
export class KqmlEndpoint {
  readonly name: string;
  readonly #bus: Pick<Bus, 'publish' | 'subscribe'>;

  constructor(name: string, bus: Pick<Bus, 'publish' | 'subscribe'>) {
    this.name = name;
    this.#bus = bus;
  }

  /** Returns the text that was sent. */
  send(
    receiver: string,
    performative: Performative,
    rest: Record<string, Term | undefined>,
  ): string {
    const { content, ...others } = rest;
    const dialect =
      content === undefined
        ? {}
        : { language: { word: KQML_LANGUAGE }, ontology: { word: KQML_ONTOLOGY } };
    const parameters = { sender: this.name, receiver, ...others, ...dialect, content };
    const text = printKqml(kqmlMessage(performative, parameters));
    this.#bus.publish(subjects.kqml(receiver, this.name), text);
    return text;
  }

  /** Tells, or takes back, facts in reply to a question or a subscription. */
  answer(asked: ReceivedKqml, facts: Sentence[], performative: 'tell' | 'untell' = 'tell'): void {
    this.send(asked.sender, performative, {
      'in-reply-to': asked.parameters.get('reply-with'),
      content: factsToTerm(facts),
    });
  }

  listen(handle: KqmlHandler, { queue, silent = false }: ListenOptions = {}): Subscription {
    const seenMs = new Map<string, number>();
    const receive = async ({ subject, data }: BusMessage): Promise<undefined> => {
      const sender = senderOf(subject);
      const text = Buffer.from(data).toString();
      let label: string | undefined;
      try {
        const message = parseKqml(text);
        label = parameterText(message, 'reply-with')?.slice(0, MAX_LABEL_LENGTH);
        checkEnvelope(message);
        if (label !== undefined && isRepeat(seenMs, `${sender}\n${label}`)) return;
        await handle({ ...message, sender, text });
      } catch (error) {
        if (!silent && !COMPLAINT.test(text)) this.#complain(sender, label, error);
      }
    };
    return this.#bus.subscribe(subjects.kqml(this.name, ANY), receive, queue);
  }

  #complain(receiver: string, label: string | undefined, error: unknown): void {
    const reason = error instanceof Error ? error.message : String(error);
    this.send(receiver, error instanceof KqmlError ? 'error' : 'sorry', {
      'in-reply-to': label,
      comment: reason.slice(0, MAX_COMMENT_LENGTH),
    });
  }
}

function isRepeat(seenMs: Map<string, number>, key: string): boolean {
  const nowMs = performance.now();
  for (const [oldest, timeMs] of seenMs) {
    if (nowMs - timeMs < REPEAT_WINDOW_MS && seenMs.size < MAX_REMEMBERED) break;
    seenMs.delete(oldest);
  }
  if (seenMs.has(key)) return true;
  seenMs.set(key, nowMs);
  return false;
}

import { createHash, createHmac } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { FakeAgent, type Mib } from './fake-agent.ts';
import {
  counter32,
  decode,
  elementsOf,
  encode,
  encodeElement,
  hex,
  integer,
  type Message,
  text,
  type Value,
} from './messages.ts';

export const ENGINE_USER = {
  version: 3,
  user: 'monitor',
  auth: { protocol: 'sha', password: 'auth-password' },
};
export const ENGINE_ID = '8000000001020304';

const REPORT = 0xa8;
const NOT_IN_TIME_WINDOW = '1.3.6.1.6.3.15.1.1.2.0';
const UNKNOWN_ENGINE = '1.3.6.1.6.3.15.1.1.4.0';
const WINDOW_SECONDS = 150;
const DIGEST_BYTES = 12;

type Clock = [boots: number, seconds: number];

const nest = (tag: number, ...parts: Value[]): Value => [
  tag,
  Buffer.concat(parts.map((part) => encodeElement(part))),
];
const partsOf = (value: Value | undefined): Value[] => elementsOf((value as Value)[1]);
const numberIn = ([, bytes]: Value): number => bytes.readIntBE(0, bytes.length);

/** RFC 3414, appendix A.2.2. */
function localKey(): Buffer {
  const stretched = Buffer.alloc(2 ** 20, ENGINE_USER.auth.password);
  const key = createHash('sha1').update(stretched).digest();
  return createHash('sha1').update(key).update(ENGINE_ID, 'hex').update(key).digest();
}

/**
 * A version 3 agent that signs its replies and holds requests to RFC 3414's time window. Its clock
 * follows `performance.now()`, which a test may move. It does not check signatures.
 */
export class FakeEngine {
  /** Requests that it refused for their time. */
  untimely = 0;
  discoveries = 0;
  /** What its unsigned reply to a discovery says, if not the truth. */
  announced: Clock | undefined;
  readonly #socket: Socket;
  readonly #key = localKey();
  #boots = 7;
  #startMs = performance.now() - 1_000_000;

  private constructor(socket: Socket, answer: (request: Message) => Message) {
    this.#socket = socket;
    socket.on('message', (bytes, from) => {
      socket.send(this.#replyTo(bytes, answer), from.port, from.address);
    });
    onTestFinished(() => void socket.close());
  }

  static async start(mib: Mib): Promise<FakeEngine> {
    const agent = await FakeAgent.start(mib);
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    await once(socket, 'listening');
    return new FakeEngine(socket, (request) => agent.answer(request, mib));
  }

  get target(): { host: string; port: number } {
    return { host: '127.0.0.1', port: this.#socket.address().port };
  }

  get clock(): Clock {
    return [this.#boots, Math.floor((performance.now() - this.#startMs) / 1_000)];
  }

  set clock([boots, seconds]: Clock) {
    this.#boots = boots;
    this.#startMs = performance.now() - 1_000 * seconds;
  }

  #replyTo(bytes: Buffer, answer: (request: Message) => Message): Buffer {
    const [, header, security, scoped] = partsOf(elementsOf(bytes)[0]);
    const id = partsOf(header)[0] as Value;
    const [engine, ...stamp] = partsOf(partsOf(security)[0]) as [Value, Value, Value];
    const pdu = partsOf(scoped)[2] as Value;
    const request = decode(encodeElement(nest(0x30, integer(1), text(''), pdu)));
    const report = (oid: string): Message => {
      return { ...request, type: REPORT, fields: [0, 0], bindings: [[oid, counter32(1)]] };
    };
    if (engine[1].length === 0) {
      this.discoveries++;
      return this.#wrap(id, report(UNKNOWN_ENGINE), this.announced ?? this.clock);
    }
    const [boots, seconds] = this.clock;
    const isTimely =
      numberIn(stamp[0]) === boots && Math.abs(numberIn(stamp[1]) - seconds) <= WINDOW_SECONDS;
    if (!isTimely) this.untimely++;
    const reply = isTimely ? answer(request) : report(NOT_IN_TIME_WINDOW);
    const blank = this.#wrap(id, reply, [boots, seconds], Buffer.alloc(DIGEST_BYTES));
    const digest = createHmac('sha1', this.#key).update(blank).digest().subarray(0, DIGEST_BYTES);
    return this.#wrap(id, reply, [boots, seconds], digest);
  }

  #wrap(id: Value, reply: Message, clock: Clock, digest?: Buffer): Buffer {
    const header = nest(0x30, id, integer(65_507), hex(digest ? '01' : '00'), integer(3));
    const user = [text(digest ? ENGINE_USER.user : ''), hex(digest?.toString('hex') ?? '')];
    const security = nest(0x30, hex(ENGINE_ID), ...clock.map(integer), ...user, text(''));
    const pdu = partsOf(elementsOf(encode(reply))[0])[2] as Value;
    const scoped = nest(0x30, hex(ENGINE_ID), text(''), pdu);
    return encodeElement(nest(0x30, integer(3), header, nest(4, security), scoped));
  }
}

/** Lets a test move `performance.now()` on, for the code under test and its fakes alike. */
export function movableClock(): (seconds: number) => void {
  const now = performance.now.bind(performance);
  let skippedMs = 0;
  performance.now = (): number => now() + skippedMs;
  onTestFinished(() => void Reflect.deleteProperty(performance, 'now'));
  return (seconds) => {
    skippedMs += 1_000 * seconds;
  };
}

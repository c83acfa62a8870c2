import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import {
  type Binding,
  counter32,
  counter64,
  decode,
  empty,
  encode,
  gauge,
  integer,
  type Message,
  Pdu,
  text,
  ticks,
  type Value,
} from './messages.ts';

export type Mib = Record<string, Value | (() => Value)>;

/** Changes a reply. Undefined is silence. */
export type Fault = (
  request: Message,
  reply: Message,
) => Message | Buffer | undefined | Promise<Message>;

export const UPTIME = '1.3.6.1.2.1.1.3.0';
export const IF = '1.3.6.1.2.1.2.2.1';
export const IFX = '1.3.6.1.2.1.31.1.1.1';
const [NO_SUCH_NAME, NO_SUCH_OBJECT, END_OF_MIB] = [2, 128, 130];

const sortKey = (oid: string): string => oid.replace(/\d+/g, (arc) => arc.padStart(10, '0'));

/** A switch with ports `p1`, `p2` and so on, whose indexes start at 101. */
export function switchMib(ports: number): Mib {
  const startMs = Date.now() - 1_000_000;
  const mib: Mib = {
    [UPTIME]: () => ticks(Math.round((Date.now() - startMs) / 10)),
    '1.3.6.1.2.1.1.5.0': text('fake'),
  };
  for (let port = 1; port <= ports; port++) {
    const index = 100 + port;
    Object.assign(mib, {
      [`${IF}.2.${index}`]: text(`Port ${port}`),
      [`${IF}.3.${index}`]: integer(6),
      [`${IF}.5.${index}`]: gauge(1e9),
      [`${IF}.7.${index}`]: integer(1),
      [`${IF}.8.${index}`]: integer(1),
      [`${IF}.10.${index}`]: counter32(port * 1_000),
      [`${IFX}.1.${index}`]: text(`p${port}`),
      [`${IFX}.6.${index}`]: counter64(port * 1_000),
    });
  }
  return mib;
}

/** A version 1 and 2c agent on loopback that can be made to misbehave. It ends with the test. */
export class FakeAgent {
  readonly requests: Message[] = [];
  /** Further MIBs by community; `mib` answers to `public`. */
  readonly views = new Map<string, Mib>();
  fault: Fault | undefined;
  replySocket: Socket;
  readonly #socket: Socket;
  readonly #sorted = new WeakMap<Mib, string[][]>();
  #isOpen = true;

  private constructor(socket: Socket, mib: Mib) {
    this.views.set('public', mib);
    this.#socket = socket;
    this.replySocket = socket;
    socket.on('message', (bytes, from) => this.#serve(decode(bytes), from));
    onTestFinished(() => {
      this.#isOpen = false;
      socket.close();
    });
  }

  static async start(mib: Mib, fault?: Fault, host = '127.0.0.1'): Promise<FakeAgent> {
    const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4').bind(0, host);
    await once(socket, 'listening');
    return Object.assign(new FakeAgent(socket, mib), { fault });
  }

  get target(): { host: string; port: number } {
    const { address, port } = this.#socket.address();
    return { host: address, port };
  }

  update(changes: Mib): void {
    this.views.set('public', { ...this.views.get('public'), ...changes });
  }

  async #serve(request: Message, from: RemoteInfo): Promise<void> {
    this.requests.push(request);
    const mib = this.views.get(request.community);
    if (!mib) return;
    const honest = this.answer(request, mib);
    const reply = this.fault ? await this.fault(request, honest) : honest;
    if (!reply || !this.#isOpen) return;
    this.replySocket.send(Buffer.isBuffer(reply) ? reply : encode(reply), from.port, from.address);
  }

  answer(request: Message, mib: Mib): Message {
    const read = (oid: string): Binding => {
      const value = mib[oid] ?? empty(NO_SUCH_OBJECT);
      return [oid, typeof value === 'function' ? value() : value];
    };
    const next = ([oid]: Binding): Binding => {
      const found = this.#after(mib, oid);
      return found ? read(found) : [oid, empty(END_OF_MIB)];
    };
    let row = request.bindings.map(request.type === Pdu.get ? ([oid]): Binding => read(oid) : next);
    const bindings = [...row];
    for (let left = request.type === Pdu.getBulk ? request.fields[1] - 1 : 0; left > 0; left--) {
      row = row.map(next);
      bindings.push(...row);
    }
    const absent = request.version === 0 ? bindings.findIndex(([, [tag]]) => tag >= 128) : -1;
    if (absent >= 0) return { ...request, type: Pdu.response, fields: [NO_SUCH_NAME, absent + 1] };
    return { ...request, type: Pdu.response, fields: [0, 0], bindings };
  }

  #after(mib: Mib, oid: string): string | undefined {
    const sorted =
      this.#sorted.get(mib) ??
      Object.keys(mib)
        .map((known) => [sortKey(known), known])
        .sort(([a = ''], [b = '']) => (a < b ? -1 : 1));
    this.#sorted.set(mib, sorted);
    const key = sortKey(oid);
    return sorted.find(([candidate = '']) => candidate > key)?.[1];
  }
}

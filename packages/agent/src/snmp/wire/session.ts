import { type Credential, credentialInVlan } from '../credentials.ts';
import { type EngineStamp, inspectMessage } from './ber.ts';
import { readBulkReply } from './bulk-reply.ts';
import { DeviceSocket, type SnmpTarget } from './device-socket.ts';
import { asSnmpError, explain, isOutOfTime, SnmpError } from './errors.ts';
import {
  createLibrarySession,
  type Deliver,
  type LibraryError,
  type LibrarySession,
  type Reply,
  securityLevel,
  standInSocket,
  type Varbind,
} from './library.ts';

export interface Patience {
  timeoutMs: number;
  retries: number;
}

/** What a device's version 3 clock showed at a moment of ours. */
export interface ClockReading extends EngineStamp {
  /** By `performance.now()`. */
  atMs: number;
}

/** The three read requests. Each rejects with `SnmpError`. */
export interface Requester {
  readonly hasBulk: boolean;
  get(oids: string[]): Promise<Varbind[]>;
  getNext(oids: string[]): Promise<Varbind[]>;
  /** One list per requested OID. A short reply leaves some lists shorter, or absent. */
  getBulk(oids: string[], repetitions: number, retries?: number): Promise<Varbind[][]>;
  inVlan<Result>(vlan: number, job: (requester: Requester) => Promise<Result>): Promise<Result>;
}

/** Version 3 may need discovery and a time check before the request itself. */
const STEPS_PER_REQUEST = 3;

/** Makes the library stop waiting. Nobody hears of it. */
const ANSWERED = new Error('already answered');

interface Exchange {
  sendsLeft: number;
  heard: boolean;
  garbled: boolean;
  lastSent: Buffer | undefined;
  lastStamp: EngineStamp | undefined;
  /** True when it has read the reply and ended the exchange, without the library. */
  takeShortCut(reply: Buffer): boolean;
  fail(error: SnmpError): void;
}

/** Requests to one device, one at a time. It holds a socket only inside `use`. */
export class Session implements Requester {
  readonly hasBulk: boolean;
  /** From the last authentic version 3 reply. */
  clock: ClockReading | undefined;
  readonly #target: SnmpTarget;
  readonly #credential: Credential;
  readonly #patience: Patience;
  #library: { session: LibrarySession; deliver: Deliver } | undefined;
  #socket: DeviceSocket | undefined;
  #exchange: Exchange | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #users = 0;
  #closed = false;
  #hasAuthenticated = false;

  constructor(target: SnmpTarget, credential: Credential, patience: Patience) {
    this.hasBulk = credential.version !== '1';
    this.#target = target;
    this.#credential = credential;
    this.#patience = patience;
  }

  async use<Result>(job: () => Promise<Result>): Promise<Result> {
    this.#users++;
    try {
      return await job();
    } finally {
      if (--this.#users === 0) {
        this.#socket?.close();
        this.#socket = undefined;
      }
    }
  }

  /** Fails the request under way and all later ones. */
  close(): void {
    this.#closed = true;
    this.#exchange?.fail(new SnmpError('local-error', 'stopped'));
  }

  get(oids: string[]): Promise<Varbind[]> {
    return this.#enqueue((session, done) => session.get(oids, done));
  }

  getNext(oids: string[]): Promise<Varbind[]> {
    return this.#enqueue((session, done) => session.getNext(oids, done));
  }

  getBulk(oids: string[], repetitions: number, retries?: number): Promise<Varbind[][]> {
    return this.#enqueue(
      (session, done) => session.getBulk(oids, 0, repetitions, done),
      retries,
      (reply, request) => readBulkReply(reply, request, oids.length),
    );
  }

  async inVlan<Result>(vlan: number, job: (session: Session) => Promise<Result>): Promise<Result> {
    const session = new Session(this.#target, credentialInVlan(this.#credential, vlan), {
      ...this.#patience,
      retries: Math.min(1, this.#patience.retries),
    });
    if (this.#closed) session.close();
    return session.use(() => job(session));
  }

  #enqueue<Result>(
    ask: Ask<Result>,
    retries = this.#patience.retries,
    shortCut?: ShortCut<Result>,
  ): Promise<Result> {
    const request = (): Promise<Result> => this.#request(ask, retries, shortCut);
    const result = this.#queue.then(request, request);
    // The queue must not keep the last reply alive.
    this.#queue = result.then(forget, forget);
    return result;
  }

  async #request<Result>(
    ask: Ask<Result>,
    retries: number,
    shortCut?: ShortCut<Result>,
  ): Promise<Result> {
    this.#socket ??= await DeviceSocket.open(
      this.#target,
      (bytes) => this.#receive(bytes),
      (error) => this.#exchange?.fail(error),
    );
    const wasInStep = this.#library !== undefined;
    try {
      return await (wasInStep || this.#credential.version !== '3'
        ? this.#try(ask, retries, shortCut)
        : this.#discoverAndTry(ask, retries));
    } catch (error) {
      const { failure } = asSnmpError(error);
      if (this.#credential.version !== '3') throw error;
      if (failure === 'refused' || failure === 'timeout') this.#library = undefined;
      // After a restart the agent has another clock, or even another engine id: discover it anew.
      if (failure === 'refused' && wasInStep) return this.#request(ask, retries);
      throw error;
    }
  }

  /**
   * The library trusts the clock in the reply to its discovery unless that is zero, but only a
   * signed report need have it right (RFC 3414, 4). It learns from that report, and then gives up.
   */
  async #discoverAndTry<Result>(ask: Ask<Result>, retries: number): Promise<Result> {
    try {
      return await this.#try(ask, retries);
    } catch (error) {
      if (!isOutOfTime(asSnmpError(error))) throw error;
      return this.#try(ask, retries);
    }
  }

  #try<Result>(ask: Ask<Result>, retries: number, shortCut?: ShortCut<Result>): Promise<Result> {
    if (this.#closed) return Promise.reject(new SnmpError('local-error', 'stopped'));
    this.#library ??= this.#createLibrary();
    const { session } = this.#library;
    session.retries = retries;
    return new Promise((resolve, reject) => {
      const exchange: Exchange = {
        sendsLeft: STEPS_PER_REQUEST * (retries + 1),
        heard: false,
        garbled: false,
        lastSent: undefined,
        lastStamp: undefined,
        takeShortCut: (reply) => {
          const result = exchange.lastSent && shortCut?.(reply, exchange.lastSent);
          if (result === undefined) return false;
          this.#exchange = undefined;
          session.cancelRequests(ANSWERED);
          resolve(result);
          return true;
        },
        fail: (error) => {
          if (this.#exchange !== exchange) return;
          this.#exchange = undefined;
          session.cancelRequests(error);
          reject(error);
        },
      };
      this.#exchange = exchange;
      ask(session, (error, result) => {
        if (this.#exchange !== exchange) return;
        if (error) return exchange.fail(this.#explain(error, exchange));
        this.#exchange = undefined;
        this.#hasAuthenticated = true;
        this.clock = exchange.lastStamp && { ...exchange.lastStamp, atMs: performance.now() };
        resolve(result);
      });
    });
  }

  #explain(error: LibraryError, exchange: Exchange): SnmpError {
    const explained = explain(error, exchange.garbled);
    const onlyDiscovered = exchange.heard && !this.#hasAuthenticated;
    if (explained.failure === 'timeout' && onlyDiscovered && this.#credential.version === '3') {
      const advice = 'check the privacy password and protocol, and the context';
      return new SnmpError('refused', `the agent answers discovery only: ${advice}`);
    }
    return explained;
  }

  #createLibrary(): { session: LibrarySession; deliver: Deliver } {
    const { dgramModule, deliver } = standInSocket((bytes) => this.#send(bytes));
    const timeout = this.#patience.timeoutMs;
    const session = createLibrarySession(this.#credential, { timeout, dgramModule });
    session.on('error', () => {
      if (this.#exchange) this.#exchange.garbled = true;
    });
    return { session, deliver };
  }

  #send(bytes: Buffer): void {
    const exchange = this.#exchange;
    if (!exchange) return;
    if (exchange.sendsLeft-- === 0) {
      exchange.fail(new SnmpError('refused', 'credentials refused: the agent sends only reports'));
      return;
    }
    exchange.lastSent = bytes;
    this.#socket?.send(bytes);
  }

  #receive(bytes: Buffer): void {
    const exchange = this.#exchange;
    if (!exchange || exchange.takeShortCut(bytes)) return;
    const envelope = inspectMessage(bytes);
    const isSigned = (envelope?.securityLevel ?? 0) > 0;
    if (!envelope || !(isSigned || envelope.isReport || securityLevel(this.#credential) === 0)) {
      exchange.garbled = true;
      return;
    }
    exchange.heard = true;
    exchange.lastStamp = envelope.signed?.stamp;
    try {
      this.#library?.deliver(bytes);
    } catch {
      exchange.fail(new SnmpError('undecodable', 'the reply is malformed'));
    }
  }
}

type Ask<Result> = (session: LibrarySession, done: Reply<Result>) => void;
type ShortCut<Result> = (reply: Buffer, request: Buffer) => Result | undefined;

function forget(): void {}

import { performance } from 'node:perf_hooks';
import { InputError, pause } from '@netverdict/proto';
import pLimit from 'p-limit';
import { pingAddresses } from '../icmp/ping-addresses.ts';
import { type Credentials, identifyDevice, inspectDevice } from '../snmp/index.ts';
import { expandRanges } from './address-range.ts';
import { type DiscoveredDevice, nameDevices, type Sighting } from './name-devices.ts';

export const DEFAULT_DISCOVERY_PER_SECOND = 200;
export const MAX_DISCOVERY_PER_SECOND = 5_000;
const MAX_DISCOVERY_CREDENTIALS = 16;
const DEFAULT_TIMEOUT_MS = 1_000;
const ECHOES_PER_ADDRESS = 3;
const DEVICES_AT_ONCE = 64;

export interface DiscoveryProgress {
  phase: 'ping' | 'snmp';
  /** Of this phase, from 0 to 1. */
  share: number;
}

export interface DiscoveryRequest {
  /** CIDR ranges or single addresses. Nothing is sent anywhere else. */
  ranges: string[];
  /** Tried in order until one works. */
  credentials?: Credentials;
  /** Echoes a second, and then SNMP attempts a second. */
  perSecond?: number;
  timeoutMs?: number;
  snmpPort?: number | undefined;
  /** Also tries SNMP where ping got no answer, which shows the credentials to the whole range. */
  includeSilent?: boolean | undefined;
  signal?: AbortSignal;
  onProgress?(progress: DiscoveryProgress): void;
}

export interface Discovery {
  sweptCount: number;
  devices: DiscoveredDevice[];
  /** What kept this machine from pinging some addresses, each with how many. */
  problems: string[];
}

/** Finds out over SNMP what the devices are, a few at a time and within the rate. */
class Identifier {
  readonly #request: DiscoveryRequest;
  readonly #gapMs: number;
  readonly #patience: { timeoutMs: number; retries: number };
  readonly #limit = pLimit(DEVICES_AT_ONCE);
  #nextTurnAtMs = 0;

  constructor(request: DiscoveryRequest, perSecond: number, timeoutMs: number) {
    this.#request = request;
    this.#gapMs = 1000 / perSecond;
    this.#patience = { timeoutMs, retries: 1 };
  }

  async identifyAll(sightings: Sighting[]): Promise<void> {
    let done = 0;
    await this.#limit.map(sightings, async (sighting) => {
      await this.#identify(sighting);
      this.#request.onProgress?.({ phase: 'snmp', share: ++done / sightings.length });
    });
    const uses = new Map<string | undefined, number>();
    for (const { sysName } of sightings) uses.set(sysName, (uses.get(sysName) ?? 0) + 1);
    const namesakes = sightings.filter(({ sysName }) => uses.get(sysName) !== 1);
    await this.#limit.map(namesakes, (sighting) => this.#readOwnAddresses(sighting));
  }

  async #awaitTurn(): Promise<void> {
    const { signal } = this.#request;
    const nowMs = performance.now();
    const turnAtMs = Math.max(this.#nextTurnAtMs, nowMs);
    this.#nextTurnAtMs = turnAtMs + this.#gapMs;
    await pause(turnAtMs - nowMs, signal);
    signal?.throwIfAborted();
  }

  async #identify(sighting: Sighting): Promise<void> {
    const target = { host: sighting.address, port: this.#request.snmpPort };
    for (const [name, credential] of Object.entries(this.#request.credentials ?? {})) {
      await this.#awaitTurn();
      const identity = await identifyDevice(target, credential, this.#patience);
      if (identity === undefined) continue;
      Object.assign(sighting, identity, { credential: name });
      return;
    }
  }

  async #readOwnAddresses(sighting: Sighting): Promise<void> {
    const credential = this.#request.credentials?.[sighting.credential ?? ''];
    if (credential === undefined) return;
    await this.#awaitTurn();
    const target = { host: sighting.address, port: this.#request.snmpPort };
    // A device that does not say stays listed once for each address, which loses nothing.
    const inspection = await inspectDevice(target, credential, this.#patience).catch(() => {});
    sighting.ownAddresses = inspection?.facts.addresses.map(({ ip }) => ip);
  }
}

/** Sweeps ranges for devices. Bad input is an `InputError`, before anything is sent. */
export async function discoverRange(request: DiscoveryRequest): Promise<Discovery> {
  const { perSecond = DEFAULT_DISCOVERY_PER_SECOND, timeoutMs = DEFAULT_TIMEOUT_MS } = request;
  const addresses = expandRanges(request.ranges);
  const credentialCount = Object.keys(request.credentials ?? {}).length;
  if (credentialCount > MAX_DISCOVERY_CREDENTIALS) {
    throw new InputError(`one sweep tries at most ${MAX_DISCOVERY_CREDENTIALS} credentials`);
  }
  if (!(perSecond >= 1 && perSecond <= MAX_DISCOVERY_PER_SECOND)) {
    throw new InputError(`the rate is from 1 to ${MAX_DISCOVERY_PER_SECOND} a second`);
  }

  const results = await pingAddresses(addresses, {
    count: ECHOES_PER_ADDRESS,
    perSecond,
    timeoutMs,
    untilAnswered: true,
    signal: request.signal,
    onProgress: (share): void => request.onProgress?.({ phase: 'ping', share }),
  });
  request.signal?.throwIfAborted();
  const sightings: Sighting[] = [];
  const unsent = new Map<string | undefined, number>();
  for (const { address, sendFailures, received, error } of results) {
    if (received === 0 && sendFailures > 0) unsent.set(error, (unsent.get(error) ?? 0) + 1);
    if (received > 0 || request.includeSilent)
      sightings.push({ address, answersPing: received > 0 });
  }

  if (credentialCount > 0)
    await new Identifier(request, perSecond, timeoutMs).identifyAll(sightings);
  const found = sightings.filter(({ answersPing, credential }) => answersPing || credential);
  return {
    sweptCount: addresses.length,
    devices: nameDevices(found),
    problems: [...unsent].map(([error, count]) => `${count} not pinged: ${error}`),
  };
}

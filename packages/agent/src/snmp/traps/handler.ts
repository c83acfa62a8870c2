import type { Device, Trap } from '@netverdict/proto';
import type { CollectorContext } from '../../collector.ts';
import type { Credentials } from '../credentials.ts';
import type { SnmpOptions } from '../options.ts';
import type { PolledDevice } from '../polled-device.ts';
import type { Problems } from '../problems.ts';
import { type Envelope, inspectMessage } from '../wire/ber.ts';
import { type Decoded, engineIdOf, TrapDecoder } from './decoder.ts';
import type { Senders } from './senders.ts';
import { Timeliness } from './timeliness.ts';
import { toTrap } from './trap.ts';

export interface TrapSettings {
  context: CollectorContext;
  options: SnmpOptions;
  credentials: Credentials;
  running: ReadonlyMap<string, PolledDevice>;
  senders: Senders;
  problems: Problems;
}

export type DropReason =
  'unknown sender' | 'too many' | 'malformed' | 'wrong credentials' | 'stale' | 'repeated';

interface Datagram {
  bytes: Buffer;
  envelope: Envelope;
  from: string;
}

/** A switch that restarts sends a trap for every port at once. */
const BURST_SECONDS = 10;
/** The poll at once may still see the agent's cached status, so another follows. */
const SECOND_LOOK_MS = 4_000;
const CONFIRMED: Trap['name'][] = ['linkDown', 'linkUp', 'coldStart', 'warmStart'];

/** Turns datagrams into observations and confirming polls. */
export class TrapHandler {
  /** The owner reports and clears these. */
  readonly dropped = new Map<DropReason, { count: number; lastFrom: string }>();
  readonly engineId: string;
  readonly #settings: TrapSettings;
  readonly #decoders: Map<string, TrapDecoder>;
  readonly #allowances = new Map<Device, { traps: number; atMs: number }>();
  readonly #timeliness = new Map<Device, Timeliness>();
  readonly #secondLooks = new Map<PolledDevice, NodeJS.Timeout>();

  constructor(settings: TrapSettings) {
    this.#settings = settings;
    this.engineId = engineIdOf(settings.context.assignment.agent.name);
    const credentials = Object.entries(settings.credentials);
    this.#decoders = new Map(
      credentials.map(([name, credential]) => [name, new TrapDecoder(credential, this.engineId)]),
    );
  }

  /** Returns what to send back, if anything. Strangers get no reply. */
  handle(bytes: Buffer, from: string): Buffer | undefined {
    const devices = this.#settings.senders.at(from);
    if (!devices[0]) return this.#drop('unknown sender', from);
    if (!this.#allows(devices[0])) return this.#drop('too many', from);
    const envelope = inspectMessage(bytes);
    if (!envelope) return this.#drop('malformed', from);

    let report: Buffer | undefined;
    for (const device of devices) {
      const own = device.snmp ?? device.trapCredential ?? '';
      for (const name of [own, ...this.#settings.options.trapCredentials]) {
        const decoded = this.#decoders.get(name)?.decode(bytes, envelope) ?? {};
        if (decoded.notification || decoded.isStale) {
          return this.#acceptIfNew(device, decoded, { bytes, envelope, from });
        }
        report ??= decoded.reply;
      }
    }
    // Discovery, the first step of a version 3 inform, is no failure.
    if (!report || envelope.securityLevel > 0) this.#drop('wrong credentials', from);
    return report;
  }

  stop(): void {
    for (const timer of this.#secondLooks.values()) clearTimeout(timer);
  }

  #acceptIfNew(device: Device, decoded: Decoded, datagram: Datagram): Buffer | undefined {
    const { bytes, envelope, from } = datagram;
    const stamp = envelope.signed?.stamp;
    if (!stamp) return this.#accept(device, decoded, from);
    if (decoded.isStale) return this.#drop('stale', from) ?? decoded.reply;
    const poller = this.#settings.running.get(device.name)?.poller;
    const timeliness = this.#timeliness.get(device) ?? new Timeliness(poller);
    this.#timeliness.set(device, timeliness);
    // The decoder has checked what bears our own clock.
    const isTimely = stamp.engineId === this.engineId || timeliness.fitsSendersClock(stamp);
    if (!isTimely) return this.#drop('stale', from);
    // The sender of an inform repeats it when our acknowledgement is lost.
    if (timeliness.isCopy(bytes)) return this.#drop('repeated', from) ?? decoded.reply;
    return this.#accept(device, decoded, from);
  }

  #accept(device: Device, { notification, reply }: Decoded, from: string): Buffer | undefined {
    const { context, running } = this.#settings;
    const polled = running.get(device.name);
    const read = (): Trap | undefined =>
      notification && toTrap(device.name, notification, polled?.poller.ports);
    const trap = read();
    if (!trap) return this.#drop('malformed', from);
    const timeMs = Date.now();
    const emit = (): void => context.emit({ type: 'trap', timeMs, trap: read() ?? trap });
    const confirming = polled && CONFIRMED.includes(trap.name) ? this.#confirm(polled) : undefined;
    // The poll may tell the name of a port that is not known yet.
    if (confirming && trap.name.startsWith('link') && !trap.interface) void confirming.then(emit);
    else emit();
    return reply;
  }

  #confirm(polled: PolledDevice): Promise<unknown> {
    if (this.#settings.context.assignment.intervals.snmpMs > SECOND_LOOK_MS) {
      clearTimeout(this.#secondLooks.get(polled));
      const timer = setTimeout(() => polled.pollSoon(), SECOND_LOOK_MS);
      this.#secondLooks.set(polled, timer);
    }
    return polled.pollSoon();
  }

  #allows(device: Device): boolean {
    const { trapsPerSecond } = this.#settings.options;
    const atMs = performance.now();
    const last = this.#allowances.get(device) ?? { traps: Infinity, atMs };
    const earned = ((atMs - last.atMs) / 1_000) * trapsPerSecond;
    const traps = Math.min(last.traps + earned, Math.max(1, BURST_SECONDS * trapsPerSecond));
    this.#allowances.set(device, { traps: traps >= 1 ? traps - 1 : traps, atMs });
    return traps >= 1;
  }

  #drop(reason: DropReason, lastFrom: string): undefined {
    this.dropped.set(reason, { count: (this.dropped.get(reason)?.count ?? 0) + 1, lastFrom });
    return undefined;
  }
}

import {
  compareUptimes,
  type Device,
  type DeviceFacts,
  type MetricTable,
  type SnmpPoll,
  type UptimeReading,
  type UptimeStep,
} from '@netverdict/proto';
import type { Credential } from './credentials.ts';
import { Economy } from './economy/economy.ts';
import type { DeviceMemory } from './memory.ts';
import { surveyCustom } from './mibs/custom.ts';
import { readFacts } from './mibs/facts.ts';
import type { ReadTables } from './mibs/group.ts';
import { readHostUptime, surveyHost } from './mibs/host-resources.ts';
import { interfaceTable, type PortStatus } from './mibs/interfaces.ts';
import type { PortList } from './mibs/ports.ts';
import { surveyProtocols } from './mibs/protocols.ts';
import { surveyRmonHosts, surveyRmonSegments } from './mibs/rmon.ts';
import type { SnmpOptions } from './options.ts';
import type { PollLimit, Ticket } from './poll-limit.ts';
import { PortTracker } from './port-tracker.ts';
import { SlowSchedule } from './slow-schedule.ts';
import { asSnmpError } from './wire/errors.ts';
import { describeHabits } from './wire/habits.ts';
import { Reader, SYS_UPTIME } from './wire/reader.ts';
import { type ClockReading, Session } from './wire/session.ts';
import { numberOf } from './wire/values.ts';

export interface PollerSettings {
  device: Device;
  credential: Credential;
  options: SnmpOptions;
  intervalMs: number;
  memory: DeviceMemory;
  limit: PollLimit;
  /** Slow tables that took too long for their own poll are ready for the next. */
  onLateFacts(): void;
}

export interface TimedPoll {
  timeMs: number;
  snmp: SnmpPoll;
}

/** Working around a fault takes several unanswered requests, however short the interval. */
const MIN_DEADLINE_IN_TIMEOUTS = 5;
/** A device that misses its deadline gets twice as long next time, up to this factor. */
const MAX_DEADLINE_STRETCH = 4;
const SLOW_DEADLINE_IN_POLLS = 10;
const MAX_WAIT_FOR_FACTS_MS = 3_000;
/** A device is slow if its first reply takes this long, or its last regular poll did. */
const SLOW_REPLY_MS = 250;
const SLOW_POLL_MS = 2_000;
const MS_PER_TICK = 10;

/** Reads one device, and remembers from poll to poll what it has and what changed. */
export class DevicePoller {
  /** The last regular poll was answered, but took longer than the interval. */
  overruns = false;
  /** The last regular poll waited for its place for longer than the interval. */
  waitedTooLong = false;
  readonly #session: Session;
  readonly #settings: PollerSettings;
  readonly #deadlineMs: number;
  readonly #slow: SlowSchedule;
  readonly #ports = new PortTracker();
  readonly #economy: Economy | undefined;
  #stretch = 1;
  #lastPollMs = 0;
  #protocols: ReadTables | undefined;
  #groups: (ReadTables | undefined)[] = [];
  #uptime: UptimeReading | undefined;
  #isReadingSlowTables = false;
  #facts: DeviceFacts | undefined;

  constructor(settings: PollerSettings) {
    const { device, credential, options, intervalMs, memory } = settings;
    const { retries, economy } = options;
    const timeoutMs = options.timeout ?? Math.min(3_000, Math.max(1_000, intervalMs / 4));
    const target = { host: device.addresses[0] ?? '', port: device.snmpPort };
    this.#session = new Session(target, credential, { timeoutMs, retries });
    this.#settings = settings;
    this.#slow = new SlowSchedule(options.slowEvery);
    this.#deadlineMs = Math.max(intervalMs, MIN_DEADLINE_IN_TIMEOUTS * timeoutMs * (retries + 1));
    const isEconomical = economy.enabled && (economy.devices?.includes(device.name) ?? true);
    this.#economy = isEconomical ? new Economy(economy, memory.economy) : undefined;
  }

  /** As of the last poll. */
  get ports(): PortList {
    return this.#ports.list;
  }

  /** The device's version 3 clock, where it is polled with authentication. */
  get clock(): ClockReading | undefined {
    return this.#session.clock;
  }

  /** As of the last poll, by `performance.now()`. */
  get startedAtMs(): number | undefined {
    const { timeMs = 0, uptimeTicks } = this.#uptime ?? {};
    if (uptimeTicks === undefined) return undefined;
    return performance.now() - (Date.now() - timeMs) - uptimeTicks * MS_PER_TICK;
  }

  stop(): void {
    this.#session.close();
  }

  /** Runs a job of requests, which take turns with those of the polls. */
  read<Result>(job: (reader: Reader) => Promise<Result>, stretch = this.#stretch): Promise<Result> {
    const { options, memory } = this.#settings;
    const deadlineMs = performance.now() + stretch * this.#deadlineMs;
    const limits = {
      valuesPerRequest: options.valuesPerRequest,
      maxRows: options.maxRows,
      deadlineMs,
    };
    return this.#session.use(() => job(new Reader(this.#session, memory.habits, limits)));
  }

  /**
   * One poll at a time. An `urgent` one is out of turn, and reads only the ports' status.
   * Undefined when the ticket has to queue.
   */
  async poll(urgent: boolean, ticket: Ticket): Promise<TimedPoll | undefined> {
    try {
      return await this.read((reader) => this.#poll(reader, urgent, ticket));
    } catch (error) {
      const { status, message: problem } = asSnmpError(error);
      const device = this.#settings.device.name;
      this.overruns = false;
      this.waitedTooLong = false;
      const snmp = { device, status, problem, tables: [], quirks: this.#quirks() };
      return { timeMs: Date.now(), snmp };
    } finally {
      this.#ports.rest();
    }
  }

  async #poll(reader: Reader, urgent: boolean, ticket: Ticket): Promise<TimedPoll | undefined> {
    const { device, intervalMs } = this.#settings;
    const askedMs = performance.now();
    const uptimeTicks = numberOf((await reader.get({ uptime: SYS_UPTIME })).uptime);
    const isSlow = performance.now() - askedMs > SLOW_REPLY_MS || this.#lastPollMs > SLOW_POLL_MS;
    // Only a device that has answered takes a place, so dead ones keep nobody waiting.
    if (!ticket.enter(isSlow)) return undefined;
    const timeMs = Date.now();
    const step = this.#noteUptime({ timeMs, uptimeTicks });
    if (!urgent) this.#slow.countPoll();
    const slowIsDue = !urgent && !this.#isReadingSlowTables && this.#slow.isDue(performance.now());

    const status = await this.#ports.readStatus(reader, slowIsDue);
    if (reader.fatal && reader.fatal.failure !== 'overrun') throw reader.fatal;
    if (status.changed) this.#slow.portChanged();
    const tables = urgent
      ? [interfaceTable(this.ports, [status], device.speeds)]
      : await this.#readTables(reader, status, timeMs, slowIsDue);
    // A restart voids the groups, of which one would have read this.
    if (step === 'restarted') tables.push(...(await readHostUptime(reader)));
    // A device that stopped answering half-way is not slow.
    const keptAnswering = !reader.fatal || reader.fatal.failure === 'overrun';
    if (!urgent) {
      this.#lastPollMs = performance.now() - askedMs;
      this.overruns = keptAnswering && Date.now() - timeMs > intervalMs;
      this.waitedTooLong = ticket.waitedMs > intervalMs;
    }
    if (reader.fatal?.failure === 'overrun') {
      this.#stretch = Math.min(2 * this.#stretch, MAX_DEADLINE_STRETCH);
    } else if (slowIsDue && !reader.fatal) {
      // A change of status is news, which must not wait for the slow tables.
      const waitMs = status.changed ? 0 : Math.min(MAX_WAIT_FOR_FACTS_MS, intervalMs / 4);
      await this.#startSlowReading(waitMs, isSlow || this.#lastPollMs > SLOW_POLL_MS);
    }

    const facts = this.#facts;
    this.#facts = undefined;
    const problem = reader.trouble && `incomplete: ${reader.trouble.message}`;
    const quirks = this.#quirks();
    const snmp = { device: device.name, problem, uptimeTicks, tables, facts, quirks };
    return { timeMs, snmp: { ...snmp, status: 'ok' } };
  }

  #quirks(): string[] {
    const quirks = describeHabits(this.#settings.memory.habits);
    if (this.overruns) quirks.push('a poll takes longer than the interval');
    if (this.#economy) quirks.push(this.#economy.describe());
    return quirks;
  }

  #noteUptime(uptime: UptimeReading): UptimeStep | undefined {
    const step = this.#uptime && compareUptimes(this.#uptime, uptime);
    this.#uptime = uptime;
    if (step !== 'steady') this.#ports.doubt();
    if (step !== 'restarted' && step !== 'jumped') return step;
    this.#ports.forget();
    this.#groups = [];
    this.#facts = undefined;
    this.#slow.deviceRestarted();
    this.#economy?.forgetCounters();
    return step;
  }

  async #readTables(
    reader: Reader,
    status: PortStatus,
    timeMs: number,
    survey: boolean,
  ): Promise<MetricTable[]> {
    const { speeds } = this.#settings.device;
    const protocols = (await this.#protocols?.(reader)) ?? [];
    const isCalm = this.#economy?.needsSweep({ timeMs, tables: protocols }) === false;
    const readings = isCalm ? [status] : [status, await this.#ports.readCounters(reader, survey)];
    const ports = interfaceTable(this.ports, readings, speeds);
    const others = [...protocols];
    if (!isCalm) {
      const types = this.ports.ports.map(({ type }) => type);
      ports.columns.push(...(this.#economy?.swept(ports, types) ?? []));
      for (const read of this.#groups) others.push(...((await read?.(reader)) ?? []));
    }
    return [ports, ...others.filter(({ columns }) => columns.length > 0)];
  }

  /** Waits for a while only: the reading goes on between later polls if it must. */
  async #startSlowReading(waitMs: number, isSlow: boolean): Promise<void> {
    let isLate = false;
    this.#slow.started();
    this.#isReadingSlowTables = true;
    const finished = this.#readSlowTablesInTurn(isSlow).finally(() => {
      this.#isReadingSlowTables = false;
      if (isLate && this.#facts) this.#settings.onLateFacts();
    });
    let timer: NodeJS.Timeout | undefined;
    const waited = new Promise((resolve) => {
      timer = setTimeout(resolve, waitMs);
    });
    await Promise.race([finished, waited]).finally(() => clearTimeout(timer));
    isLate = true;
  }

  async #readSlowTablesInTurn(isSlow: boolean): Promise<void> {
    const ticket = this.#settings.limit.ticket('tables');
    if (!ticket.enter(isSlow)) await ticket.granted;
    const startMs = performance.now();
    try {
      await this.read((reader) => this.#readSlowTables(reader), SLOW_DEADLINE_IN_POLLS);
    } finally {
      ticket.leave();
      this.#slow.finished(startMs, performance.now());
    }
  }

  async #readSlowTables(reader: Reader): Promise<void> {
    const { device, options } = this.#settings;
    const { ports } = this;
    const metrics = options.metrics.filter(({ devices }) => devices?.includes(device.name) ?? true);
    // After a failed request, a group that seems absent may not be.
    const protocols = await surveyProtocols(reader);
    if (!this.#protocols || !reader.trouble) this.#protocols = protocols;
    const surveys = [surveyHost, surveyCustom(metrics), surveyRmonSegments, surveyRmonHosts];
    for (const [position, survey] of surveys.entries()) {
      const read = await survey(reader, ports);
      if (!this.#groups[position] || !reader.trouble) this.#groups[position] = read;
    }
    const facts = await readFacts(reader, ports);
    if (!reader.fatal || reader.fatal.failure === 'overrun') this.#facts = facts;
  }
}

import { createHash } from 'node:crypto';
import {
  compareUptimes,
  type Device,
  type DeviceFacts,
  type MetricTable,
  type SnmpPoll,
  type UptimeReading,
} from '@netverdict/proto';
import type { Credential } from './credentials.ts';
import { surveyCustom } from './mibs/custom.ts';
import { readFacts } from './mibs/facts.ts';
import type { ReadTables } from './mibs/group.ts';
import { surveyHost } from './mibs/host-resources.ts';
import {
  ALL_INTERFACE_COLUMNS,
  type ColumnPlan,
  interfaceTable,
  type PortStatus,
  planInterfaceColumns,
  readPortStatus,
} from './mibs/interfaces.ts';
import { isIfIndex, PortList, readPorts } from './mibs/ports.ts';
import { surveyProtocols } from './mibs/protocols.ts';
import { surveyRmonHosts, surveyRmonSegments } from './mibs/rmon.ts';
import type { SnmpOptions } from './options.ts';
import { SlowSchedule } from './slow-schedule.ts';
import { asSnmpError } from './wire/errors.ts';
import { describeHabits, type Habits } from './wire/habits.ts';
import { Reader, SYS_UPTIME, type Table } from './wire/reader.ts';
import { Session } from './wire/session.ts';
import { numberOf } from './wire/values.ts';

export interface PollerSettings {
  device: Device;
  credential: Credential;
  options: SnmpOptions;
  intervalMs: number;
  habits: Habits;
  /** Slow tables that took too long for their own poll are ready for the next. */
  onLateFacts(): void;
}

export interface TimedPoll {
  timeMs: number;
  snmp: SnmpPoll;
}

/** Working around a fault takes several timeouts, however short the interval. */
const MIN_DEADLINE_IN_TIMEOUTS = 5;
const SLOW_DEADLINE_IN_POLLS = 10;
const MAX_WAIT_FOR_FACTS_MS = 3_000;

/** Reads one device, and remembers from poll to poll what it has and what changed. */
export class DevicePoller {
  readonly session: Session;
  readonly #settings: PollerSettings;
  readonly #budgetMs: number;
  readonly #slow: SlowSchedule;
  #ports = new PortList([], true);
  #portsAreStale = true;
  #columns: ColumnPlan | undefined;
  #protocols: ReadTables | undefined;
  #groups: (ReadTables | undefined)[] = [];
  #uptime: UptimeReading | undefined;
  #statusDigest: string | undefined;
  #slowReading: Promise<void> | undefined;
  #facts: DeviceFacts | undefined;

  constructor(settings: PollerSettings) {
    const { device, credential, options, intervalMs } = settings;
    const timeoutMs = options.timeout ?? Math.min(3_000, Math.max(1_000, intervalMs / 4));
    const target = { host: device.addresses[0] ?? '', port: device.snmpPort };
    this.session = new Session(target, credential, { timeoutMs, retries: options.retries });
    this.#settings = settings;
    this.#slow = new SlowSchedule(options.slowEvery);
    const minBudgetMs = MIN_DEADLINE_IN_TIMEOUTS * timeoutMs * (options.retries + 1);
    this.#budgetMs = Math.max(intervalMs, minBudgetMs);
  }

  /** As of the last poll. */
  get ports(): PortList {
    return this.#ports;
  }

  /** Runs a job of requests, which take turns with those of the polls. */
  read<Result>(
    job: (reader: Reader) => Promise<Result>,
    budgetMs = this.#budgetMs,
  ): Promise<Result> {
    const { valuesPerRequest, maxRows } = this.#settings.options;
    const limits = { valuesPerRequest, maxRows, deadlineMs: performance.now() + budgetMs };
    return this.session.use(() => job(new Reader(this.session, this.#settings.habits, limits)));
  }

  /** One poll at a time. An `urgent` one is out of turn, and reads only the ports' status. */
  async poll(urgent: boolean): Promise<TimedPoll> {
    const { device, habits } = this.#settings;
    try {
      return await this.read((reader) => this.#poll(reader, urgent));
    } catch (error) {
      const { status, message: problem } = asSnmpError(error);
      const quirks = describeHabits(habits);
      const snmp = { device: device.name, status, problem, tables: [], quirks };
      return { timeMs: Date.now(), snmp };
    }
  }

  async #poll(reader: Reader, urgent: boolean): Promise<TimedPoll> {
    const { device, habits } = this.#settings;
    const uptimeTicks = numberOf((await reader.get({ uptime: SYS_UPTIME })).uptime);
    const timeMs = Date.now();
    this.#noteUptime({ timeMs, uptimeTicks });
    if (!urgent) this.#slow.countPoll();

    const status = await readPortStatus(reader, this.#ports.ports.length || undefined);
    const changed = this.#noteStatus(status);
    const slowIsDue = !urgent && !this.#slowReading && this.#slow.isDue(performance.now());
    if (this.#portsAreStale || slowIsDue) await this.#refreshPorts(reader);
    if (reader.fatal && reader.fatal.failure !== 'overrun') throw reader.fatal;

    const readings: Table<string>[] = [status];
    if (!urgent) readings.push(await this.#readCounters(reader, slowIsDue));
    const tables = [interfaceTable(this.#ports, readings, device.speeds)];
    // A change of status is news, which must not wait for the slow tables.
    if (slowIsDue && !reader.fatal) await this.#startSlowReading(changed ? 0 : undefined);
    if (!urgent) tables.push(...(await this.#readGroups(reader)));

    const facts = this.#facts;
    this.#facts = undefined;
    const snmp: SnmpPoll = {
      device: device.name,
      status: 'ok',
      problem: reader.trouble && `incomplete: ${reader.trouble.message}`,
      uptimeTicks,
      tables,
      facts,
      quirks: describeHabits(habits),
    };
    return { timeMs, snmp };
  }

  #noteUptime(uptime: UptimeReading): void {
    const step = this.#uptime && compareUptimes(this.#uptime, uptime);
    this.#uptime = uptime;
    // Unless the agent is known to have run on, its indexes may stand for other ports now.
    if (step !== 'steady') this.#portsAreStale = true;
    if (step !== 'restarted' && step !== 'jumped') return;
    this.#ports = new PortList([], true);
    this.#columns = undefined;
    this.#groups = [];
    this.#facts = undefined;
    this.#slow.deviceRestarted();
  }

  /** True when a port has come, gone or changed, even if it changed back between two polls. */
  #noteStatus({ columns, partial }: PortStatus): boolean {
    if (partial) return false;
    let digest = '';
    for (const [index, { value }] of columns.operStatus) {
      if (isIfIndex(index)) digest += `${index}:${value}:${columns.lastChange.get(index)?.value} `;
    }
    const hash = createHash('sha1').update(digest).digest('base64');
    const changed = this.#statusDigest !== undefined && hash !== this.#statusDigest;
    this.#statusDigest = hash;
    if (changed) {
      this.#portsAreStale = true;
      this.#slow.portChanged();
    }
    return changed;
  }

  /** A cut-off reading could give ports other names, so it never replaces a whole one. */
  async #refreshPorts(reader: Reader): Promise<void> {
    const ports = await readPorts(reader);
    if (ports.ports.length !== this.#ports.ports.length) this.#columns = undefined;
    if (!ports.partial || this.#ports.partial) this.#ports = ports;
    this.#portsAreStale = ports.partial && reader.trouble !== undefined;
  }

  async #readCounters(reader: Reader, surveys: boolean): Promise<Table<string>> {
    const rows = this.#ports.ports.length;
    if (this.#columns && !surveys) return reader.walk(this.#columns, rows);
    const all = await reader.walk(ALL_INTERFACE_COLUMNS);
    if (!all.partial) this.#columns = planInterfaceColumns(all);
    return all;
  }

  async #readGroups(reader: Reader): Promise<MetricTable[]> {
    const tables: MetricTable[] = [];
    for (const read of [this.#protocols, ...this.#groups]) {
      if (read) tables.push(...(await read(reader)));
    }
    return tables.filter(({ columns }) => columns.length > 0);
  }

  /** Waits for a while only: the reading goes on between later polls if it must. */
  async #startSlowReading(waitMs?: number): Promise<void> {
    const startMs = performance.now();
    let isLate = false;
    this.#slow.started();
    const budgetMs = SLOW_DEADLINE_IN_POLLS * this.#budgetMs;
    this.#slowReading = this.read((reader) => this.#readSlowTables(reader), budgetMs).finally(
      () => {
        this.#slowReading = undefined;
        this.#slow.finished(startMs, performance.now());
        if (isLate && this.#facts) this.#settings.onLateFacts();
      },
    );
    const usualWaitMs = Math.min(MAX_WAIT_FOR_FACTS_MS, this.#settings.intervalMs / 4);
    let timer: NodeJS.Timeout | undefined;
    const waited = new Promise((resolve) => {
      timer = setTimeout(resolve, waitMs ?? usualWaitMs);
    });
    await Promise.race([this.#slowReading, waited]).finally(() => clearTimeout(timer));
    isLate = true;
  }

  async #readSlowTables(reader: Reader): Promise<void> {
    const { device, options } = this.#settings;
    const ports = this.#ports;
    const metrics = options.metrics.filter(({ devices }) => devices?.includes(device.name) ?? true);
    const surveys = [surveyHost, surveyCustom(metrics), surveyRmonSegments, surveyRmonHosts];
    const protocols = await surveyProtocols(reader);
    if (protocols || !reader.trouble) this.#protocols = protocols;
    for (const [position, survey] of surveys.entries()) {
      const read = await survey(reader, ports);
      if (read || !reader.trouble) this.#groups[position] = read;
    }
    const facts = await readFacts(reader, ports);
    if (!reader.fatal || reader.fatal.failure === 'overrun') this.#facts = facts;
  }
}

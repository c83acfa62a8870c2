import { durationSchema } from '@netverdict/proto';
import { z } from 'zod';
import type { State, StateMap } from '../../store/state.ts';
import { type AlarmSink, isoTime, ownAlarm } from '../alarm.ts';
import type { RawAlarm } from '../intake/raw-alarms.ts';
import type { Subject } from '../muting/matcher.ts';
import type { Timer, Timers } from '../timers.ts';
import { Ring } from './ring.ts';

export const LOG_MAP = 'alarms.log';
export const LOG_STATUS_MAP = 'alarms.log-status';

const CAPACITY_KEY = 'netverdict:alarm-log-capacity';
const WARN_AT = 0.8;
const REARM_BELOW = 0.7;

export const logSchema = z.strictObject({
  capacity: z.int().min(10).max(200_000).default(10_000).describe('The most records it holds.'),
  retention: durationSchema.prefault('30d').describe('How long a record is kept.'),
  whenFull: z
    .enum(['wrap', 'halt'])
    .default('wrap')
    .describe('Whether a full log drops its oldest record or refuses the new one.'),
});

type LogSettings = z.output<typeof logSchema>;

export interface LogRecord extends Subject {
  id: number;
  /** When it happened. */
  at: string;
  loggedAt: string;
  event: RawAlarm['event'];
  summary: string;
}

export interface LogStatus {
  capacity: number;
  suspended: boolean;
  /** Records that a full log overwrote or refused. */
  lost: number;
  /** The fill that the capacity alarm has reported. */
  level: 'normal' | 'high' | 'full';
}

/** Every raw alarm, bounded in number and age, with a capacity alarm (ITU-T X.735). */
export class AlarmLog {
  readonly #records: Ring<LogRecord>;
  readonly #saved: StateMap<LogStatus>;
  readonly #settings: LogSettings;
  readonly #timer: Timer;
  /** The capacity alarm goes here directly, so that it is never logged itself. */
  readonly #sink: AlarmSink;

  constructor(state: State, settings: LogSettings, timers: Timers, sink: AlarmSink) {
    this.#records = new Ring(state, LOG_MAP);
    this.#saved = state.hot(LOG_STATUS_MAP);
    this.#settings = settings;
    this.#sink = sink;
    this.#timer = timers.create('log', (_, dueMs) => this.trim(dueMs));
    if (this.#saved.get('')?.capacity !== settings.capacity) {
      this.#change({ capacity: settings.capacity });
    }
  }

  write({ event, timeMs, site, severity, cause, summary }: RawAlarm, nowMs: number): void {
    if (this.#status.suspended) return;
    if (this.#records.size >= this.#settings.capacity) {
      this.#change({ lost: this.#status.lost + 1 });
      if (this.#settings.whenFull === 'halt') return;
    }
    const times = { at: isoTime(timeMs), loggedAt: isoTime(nowMs) };
    const id = this.#records.nextSerial;
    this.#records.push({ id, ...times, event, site, severity, cause, summary });
    this.trim(nowMs);
  }

  setSuspended(suspended: boolean): void {
    this.#change({ suspended });
  }

  /** Deletes the records up to this id. */
  purge(throughId: number, nowMs: number): void {
    while ((this.#records.oldest?.id ?? Infinity) <= throughId) this.#records.dropOldest();
    this.trim(nowMs);
  }

  trim(nowMs: number): void {
    const { capacity, retention } = this.#settings;
    for (let oldest = this.#records.oldest; oldest; oldest = this.#records.oldest) {
      const expiresMs = Date.parse(oldest.loggedAt) + retention;
      if (expiresMs > nowMs && this.#records.size <= capacity) {
        this.#timer.set('', expiresMs);
        break;
      }
      this.#records.dropOldest();
    }
    this.#watchFill(this.#records.size / capacity, nowMs);
  }

  #watchFill(fill: number, nowMs: number): void {
    let { level } = this.#status;
    if (fill >= 1) level = 'full';
    else if (fill < REARM_BELOW) level = 'normal';
    else if (fill >= WARN_AT && level === 'normal') level = 'high';
    if (level === this.#status.level) return;
    this.#change({ level });
    if (level === 'normal') {
      this.#sink.withdraw(CAPACITY_KEY, nowMs);
      return;
    }
    const { capacity, whenFull } = this.#settings;
    const halts = whenFull === 'halt';
    const loss = halts ? 'new records are refused' : 'the oldest records are dropped';
    const alarm = ownAlarm(CAPACITY_KEY, 'alarm-log-capacity', nowMs, {
      severity: halts && level === 'full' ? 'major' : 'warning',
      summary:
        level === 'full'
          ? `The alarm log is full at ${capacity} records; ${loss}`
          : `The alarm log is ${100 * WARN_AT}% full`,
      advice: 'Export and purge the log, raise alarms.log.capacity or shorten its retention.',
      supporting: !halts,
    });
    this.#sink.report(alarm, nowMs);
  }

  get #status(): LogStatus {
    return this.#saved.get('') ?? { capacity: 0, suspended: false, lost: 0, level: 'normal' };
  }

  #change(change: Partial<LogStatus>): void {
    this.#saved.set('', { ...this.#status, ...change });
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { SnmpPoll } from '@netverdict/proto';
import type { Skill, SkillValue } from '../../collector.ts';
import type { PolledDevice } from '../polled-device.ts';
import type { Reader } from '../wire/reader.ts';
import { numberOf, textOf } from '../wire/values.ts';
import { findDevice, gaugesOf, type Running } from './ports.ts';

const RUN_NAME = '1.3.6.1.2.1.25.4.2.1.2';
const RUN_CENTISECONDS = '1.3.6.1.2.1.25.5.1.1.1';
const PROCESSES_RANKED = 10;
const BUSY_PERCENT = 70;
/** Net-SNMP refreshes its process table every 30 s. */
const WATCH_EVERY_MS = 35_000;
const MAX_AGE_MS = 600_000;
const MIN_SPAN_MS = 1_000;
const TRIES = 3;

/** The last reading of a device's processes, and how they ranked since the one before. */
interface Watch {
  timeMs: number;
  centiseconds: Map<string, number>;
  ranking?: SkillValue[][];
}

async function rank(reader: Reader, before: Watch, after: Watch): Promise<SkillValue[][]> {
  const seconds = (after.timeMs - before.timeMs) / 1_000;
  const top = [...after.centiseconds]
    .map(([pid, used]) => ({
      pid,
      percent: (used - (before.centiseconds.get(pid) ?? 0)) / seconds,
    }))
    .filter(({ percent }) => percent > 0)
    .sort((a, b) => b.percent - a.percent)
    .slice(0, PROCESSES_RANKED);
  const names = await reader.tryGet(
    Object.fromEntries(top.map(({ pid }) => [pid, `${RUN_NAME}.${pid}`])),
  );
  return top
    .map(({ pid, percent }) => [
      textOf(names[pid]) ?? null,
      Number(pid),
      Number(percent.toFixed(1)),
    ])
    .filter(([name]) => name !== 'System Idle Process');
}

async function look(reader: Reader, before: Watch | undefined): Promise<Watch> {
  const timeMs = performance.now();
  const { columns, partial } = await reader.walk({ used: RUN_CENTISECONDS });
  if (partial) throw reader.trouble ?? new Error('its process table is cut off');
  if (columns.used.size === 0) throw new Error('it does not list its processes');
  const used = [...columns.used].map(([pid, varbind]) => [pid, numberOf(varbind) ?? 0] as const);
  const after: Watch = { timeMs, centiseconds: new Map(used) };
  if (!before || timeMs - before.timeMs > MAX_AGE_MS) return after;
  const isCached = used.every(([pid, total]) => before.centiseconds.get(pid) === total);
  return isCached ? before : { ...after, ranking: await rank(reader, before, after) };
}

/**
 * Ranks processes by the CPU time used between two readings, in percent of one core. A busy device
 * is read ahead of any question, since agents refresh this table too seldom for a quick answer.
 */
export class TopProcesses {
  readonly #watches = new Map<PolledDevice, Watch>();
  readonly #looks = new Map<PolledDevice, { startMs: number; done: Promise<void> }>();

  notePoll(polled: PolledDevice, poll: SnmpPoll): void {
    const host = poll.tables.find(({ name }) => name === 'host');
    const [thousandths = 0] = gaugesOf(host, 'cpuPercent/1000');
    if (thousandths >= BUSY_PERCENT * 1_000) {
      // Whoever asks later is told of the failure.
      this.#look(polled, WATCH_EVERY_MS).catch(() => {});
    } else if (performance.now() - (this.#watches.get(polled)?.timeMs ?? 0) > MAX_AGE_MS) {
      this.#watches.delete(polled);
    }
  }

  skill(running: Running): Skill {
    return {
      predicate: 'top-process',
      subjects: [...running.keys()],
      given: ['device'],
      answers: ['name', 'pid', 'cpu-percent'],
      lookup: async ([name]): Promise<SkillValue[][]> => {
        const polled = findDevice(running, name);
        for (let tries = 0; tries < TRIES; tries++) {
          if (tries > 0) await sleep(MIN_SPAN_MS);
          await this.#look(polled, MIN_SPAN_MS);
          const ranking = this.#watches.get(polled)?.ranking;
          if (ranking) return ranking;
        }
        throw new Error(`${name} has not refreshed its process table yet; ask again in 30 s`);
      },
    };
  }

  #look(polled: PolledDevice, minGapMs: number): Promise<void> {
    const last = this.#looks.get(polled);
    const startMs = performance.now();
    if (last && startMs - last.startMs < minGapMs) return last.done;
    const done = polled.poller.read(async (reader) => {
      this.#watches.set(polled, await look(reader, this.#watches.get(polled)));
    });
    this.#looks.set(polled, { startMs, done });
    return done;
  }
}

import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { type Device, FORMAT_VERSION } from '@netverdict/proto';
import type { Logger } from 'pino';
import type { EconomyMemory } from './economy/economy.ts';
import type { Habits } from './wire/habits.ts';

/** What is remembered of one device over a restart. Its poller changes it in place. */
export interface DeviceMemory {
  formatVersion: number;
  habits: Habits;
  /** When the first of the habits was learned. */
  habitsSinceMs?: number | undefined;
  economy: EconomyMemory;
}

/** Work-arounds are dropped after this long, in case the agent was mended or never at fault. */
const HABIT_LIFE_MS = 86_400_000;
const ECONOMY_SAVE_MS = 3_600_000;
const SUFFIX = '.device';

/** Another address is another agent, with faults of its own. */
function fileNameOf({ name, addresses, snmpPort }: Device): string {
  const identity = JSON.stringify([name, addresses[0], snmpPort]);
  return createHash('sha256').update(identity).digest('hex').slice(0, 32) + SUFFIX;
}

function summaryOf({ habits, economy }: DeviceMemory, nowMs: number): string {
  const hour = economy.admission && Math.floor(nowMs / ECONOMY_SAVE_MS);
  return JSON.stringify([habits, economy.admission?.state, hour]);
}

/** One file for each device that has something to remember. All of it can be learned again. */
export class MemoryStore {
  readonly #folder: string;
  readonly #log: Logger;
  readonly #kept = new Map<string, { memory: DeviceMemory; summary: string }>();
  #hasComplained = false;

  constructor(folder: string, log: Logger) {
    this.#folder = folder;
    this.#log = log;
  }

  /** Also removes the files of devices that are no longer polled. */
  async load(devices: Device[]): Promise<void> {
    const files = new Set(await readdir(this.#folder).catch(() => []));
    for (const device of devices) {
      const file = fileNameOf(device);
      const saved = files.delete(file) ? await this.#read(file) : undefined;
      const memory = saved ?? { formatVersion: FORMAT_VERSION, habits: {}, economy: {} };
      this.#kept.set(device.name, { memory, summary: summaryOf(memory, Date.now()) });
    }
    for (const file of [...files].filter((name) => name.endsWith(SUFFIX))) {
      await rm(join(this.#folder, file)).catch((error) => this.#complain(error));
    }
  }

  /** For a device that was loaded. */
  of(device: Device): DeviceMemory {
    return (this.#kept.get(device.name) as { memory: DeviceMemory }).memory;
  }

  /** Call it after a poll, and when stopping. It writes only when there is news. */
  async review(device: Device, isStopping = false): Promise<void> {
    const kept = this.#kept.get(device.name);
    if (!kept) return;
    const { memory } = kept;
    const nowMs = Date.now();
    if (nowMs - (memory.habitsSinceMs ?? nowMs) > HABIT_LIFE_MS) {
      memory.habits = {};
      memory.habitsSinceMs = undefined;
    }
    if (Object.keys(memory.habits).length > 0) memory.habitsSinceMs ??= nowMs;
    const summary = summaryOf(memory, nowMs);
    if (summary === kept.summary && !(isStopping && memory.economy.admission)) return;
    kept.summary = summary;
    await this.#write(fileNameOf(device), memory).catch((error) => this.#complain(error));
  }

  async #read(file: string): Promise<DeviceMemory | undefined> {
    try {
      const saved: DeviceMemory = deserialize(await readFile(join(this.#folder, file)));
      return saved.formatVersion === FORMAT_VERSION ? saved : undefined;
    } catch (error) {
      this.#complain(error);
      return undefined;
    }
  }

  async #write(file: string, memory: DeviceMemory): Promise<void> {
    const path = join(this.#folder, file);
    await mkdir(this.#folder, { recursive: true });
    await writeFile(`${path}.new`, serialize(memory));
    await rename(`${path}.new`, path);
  }

  #complain(error: unknown): void {
    if (this.#hasComplained) return;
    this.#hasComplained = true;
    this.#log.warn(
      { err: error },
      'what was learned of SNMP agents will not all outlive a restart',
    );
  }
}

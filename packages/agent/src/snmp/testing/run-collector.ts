import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Device,
  decodeObservation,
  encodeObservation,
  type Inventory,
  type ListenAddress,
  type Observation,
  type SnmpPoll,
  type Trap,
} from '@netverdict/proto';
import { pino } from 'pino';
import { expect, onTestFinished, vi } from 'vitest';
import type { Skill, SkillValue } from '../../collector.ts';
import { createSnmpCollector, type SnmpCollector } from '../collector.ts';
import { credentialsSchema } from '../credentials-schema.ts';
import { snmpOptionsSchema } from '../options-schema.ts';

export interface RunSettings {
  devices: Device[];
  intervalMs?: number;
  credentials?: object;
  options?: object;
  traps?: ListenAddress;
  stateDir?: string;
}

export function deviceAt(name: string, { host, port }: { host: string; port: number }): Device {
  return { name, site: 'hq', addresses: [host], snmp: 'main', snmpPort: port, labels: {} };
}

export function until<Result>(check: () => Result | undefined | false): Promise<Result> {
  return vi.waitUntil(check, { timeout: 30_000, interval: 10 }) as Promise<Result>;
}

/** The real collector, with what it emits passed through the wire format. It ends with the test. */
export class RunningCollector {
  readonly observations: Observation[] = [];
  readonly logs: string[] = [];
  readonly problemsSeen: (string | undefined)[] = [];
  readonly skills: Skill[] = [];
  readonly collector: SnmpCollector;
  readonly inventory: Inventory;
  readonly stateDir: string;
  problem: string | undefined;
  readonly #abort = new AbortController();
  readonly #ended: Promise<void>;

  constructor(settings: RunSettings) {
    const { devices, traps, intervalMs = 100, options = {} } = settings;
    const agent = { name: 'probe', site: 'hq', capture: [], flowExport: [], traps };
    const intervals = { pingMs: 1_000, flowsMs: 1_000, snmpMs: intervalMs };
    const collectors = { snmp: JSON.parse(JSON.stringify(snmpOptionsSchema.parse(options))) };
    this.inventory = { agents: [agent], devices, intervals };
    this.stateDir = settings.stateDir ?? mkdtempSync(join(tmpdir(), 'netverdict-snmp-'));
    const credentials = settings.credentials ?? { main: { community: 'public' } };
    this.collector = createSnmpCollector(credentialsSchema.parse(credentials));
    this.#ended = this.collector.run({
      assignment: { formatVersion: 1, agent, intervals, devices, collectors },
      signal: this.#abort.signal,
      log: pino({}, { write: (line) => this.logs.push(line) }),
      stateDir: this.stateDir,
      emit: (observation) =>
        this.observations.push(decodeObservation(encodeObservation(observation))),
      setProblem: (problem): void => {
        this.problem = problem;
        this.problemsSeen.push(problem);
      },
      offer: (skill) => this.skills.push(skill),
    });
    onTestFinished(async () => {
      await this.stop();
      rmSync(this.stateDir, { recursive: true, force: true });
      expect(this.logs.filter((line) => line.includes('"level":50'))).toEqual([]);
    });
  }

  get polls(): SnmpPoll[] {
    return this.observations.flatMap((seen) => (seen.type === 'snmp' ? [seen.snmp] : []));
  }

  get traps(): Trap[] {
    return this.observations.flatMap((seen) => (seen.type === 'trap' ? [seen.trap] : []));
  }

  /** The first poll from now on that fits. */
  nextPoll(fits: (poll: SnmpPoll) => unknown = Boolean): Promise<SnmpPoll> {
    const seen = this.polls.length;
    return until(() => this.polls.slice(seen).find(fits));
  }

  async ask(predicate: string, ...given: SkillValue[]): Promise<SkillValue[][]> {
    const skill = await until(() => this.skills.find((offered) => offered.predicate === predicate));
    return skill.lookup(given);
  }

  stop(): Promise<void> {
    this.#abort.abort();
    return this.#ended;
  }
}

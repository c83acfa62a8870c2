import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { AgentSpec, FlowWindow } from '@netverdict/proto';
import { eventually, startProcess, type TestProcess } from '../kit/index.ts';

const PROGRAM = fileURLToPath(new URL('probe.mjs', import.meta.url));

export interface Probe {
  process: TestProcess;
  windows(): FlowWindow[];
  total(column: 'packets' | 'bytes' | 'broadcast' | 'dropped'): number;
  /** The current one; null once it has cleared. */
  problem(): string | null | undefined;
  /** All so far, since one that mends itself may be over before a test looks. */
  problems(): (string | null)[];
  ask(...question: string[]): Promise<unknown[][]>;
  capturePid(): number;
}

/** `prefix` is a command to run it under. */
export async function startProbe(
  agent: Partial<AgentSpec>,
  { prefix = [], flows = {} }: { prefix?: string[]; flows?: object } = {},
): Promise<Probe> {
  const assignment = {
    agent: { capture: [], flowExport: [], ...agent },
    intervals: { flowsMs: 300 },
    collectors: { flows },
  };
  const child = startProcess([...prefix, process.execPath, PROGRAM, JSON.stringify(assignment)]);
  const events = <Value>(kind: string): Value[] =>
    child.stdout
      .split('\n')
      .slice(0, -1)
      .filter((line) => line.startsWith(`{"${kind}"`))
      .map((line) => JSON.parse(line)[kind]);
  await child.waitFor(/started/);
  return {
    process: child,
    windows: () => events('window'),
    total: (column) => events<FlowWindow>('window').reduce((sum, each) => sum + each[column], 0),
    problem: () => events<string | null>('problem').at(-1),
    problems: () => events('problem'),
    async ask(...question): Promise<unknown[][]> {
      const index = events('answer').length;
      child.write(`${JSON.stringify(question)}\n`);
      return eventually(() => events<unknown[][]>('answer')[index] ?? Promise.reject(child.stderr));
    },
    capturePid(): number {
      const children = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8');
      if (!/^\d+ $/.test(children)) throw new Error(`expected one capture process: ${children}`);
      return Number(children);
    },
  };
}

import { readFileSync } from 'node:fs';
import { defaultSettings, runScenario, scenarioSchema } from '@netverdict/manager';
import { DEFAULT_INTERVALS } from '@netverdict/proto';
import {
  expectedIncidents,
  type Network,
  outline,
  randomFailure,
  scenarioOf,
  seededRandom,
} from '../../packages/manager/src/replay/testing/oracle.ts';

function readGraph(file: string): Omit<Network, 'vantages'> {
  const text = readFileSync(file, 'utf8');
  const devices = [...text.matchAll(/<node id="([^"]+)"/g)].map(([, id = '']) => id);
  const links = [...text.matchAll(/<edge source="([^"]+)" target="([^"]+)"/g)].map(
    ([, a = '', b = '']): [string, string] => [a, b],
  );
  return { devices, links };
}

export interface Trial {
  seed: number;
  expected: string[];
  found: string[];
}

/** Seeded failures on a GraphML graph, seen by one to three agents. */
export function* trialsOn(file: string, count: number): Generator<Trial> {
  const graph = readGraph(file);
  const settings = defaultSettings({ agents: [], devices: [], intervals: DEFAULT_INTERVALS });
  for (let seed = 1; seed <= count; seed++) {
    const random = seededRandom(seed);
    const vantages = Array.from(
      { length: [1, 1, 2, 3][seed % 4] ?? 1 },
      () => graph.devices[Math.floor(random() * graph.devices.length)] ?? '',
    );
    const network = { ...graph, vantages };
    const failure = randomFailure(network, random);
    const scenario = scenarioSchema.parse(scenarioOf(network, failure, random));
    const { incidents } = runScenario(scenario, { settings });
    yield { seed, expected: expectedIncidents(network, failure), found: outline(incidents) };
  }
}

import { DEFAULT_INTERVALS } from '@netverdict/proto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultSettings } from '../pipeline/settings.ts';
import { type SavedState, State } from '../store/state.ts';
import { playScenario, runScenario } from './player.ts';
import { scenarioSchema } from './scenario.ts';
import { scenarioSettings } from './scenario-settings.ts';
import { Simulation } from './simulation.ts';
import {
  expectedIncidents,
  type Network,
  outline,
  randomFailure,
  scenarioOf,
  seededRandom,
} from './testing/oracle.ts';

const RUNS = { seed: 4, numRuns: 100 };
const settings = defaultSettings({ agents: [], devices: [], intervals: DEFAULT_INTERVALS });

/** A small connected graph, with rings and parallel links. */
function randomNetwork(random: () => number): Network {
  const below = (limit: number) => Math.floor(random() * limit);
  const devices = Array.from({ length: 2 + below(12) }, (_, index) => `d${index}`);
  const links = devices
    .slice(1)
    .map((name, index): [string, string] => [name, `d${below(index + 1)}`]);
  for (let extra = below(5); extra > 0; extra--) {
    const [a, b] = [below(devices.length), below(devices.length)];
    if (a !== b) links.push([`d${a}`, `d${b}`]);
  }
  const vantages = Array.from({ length: 1 + below(2) }, () => `d${below(devices.length)}`);
  return { devices, links, vantages };
}

function trial(seed: number, recoversAt?: number) {
  const random = seededRandom(seed);
  const network = randomNetwork(random);
  const failure = randomFailure(network, random);
  const scenario = scenarioSchema.parse(scenarioOf(network, failure, random, recoversAt));
  return { scenario, random, expected: expectedIncidents(network, failure) };
}

/** Now and then throws both stages away, and rebuilds them from what they saved. */
class Restarting extends Simulation {
  restarts = 0;
  shouldRestart = () => false;
  #stores = [0, 1].map(() => ({ state: new State(), saved: new Map() as SavedState }));

  reload() {
    for (const store of this.#stores) {
      const changes = [...store.state.takeChanges('hot'), ...store.state.takeChanges('cold')];
      for (const { map, key, saved } of changes) {
        const entries = store.saved.get(map) ?? new Map();
        if (saved === undefined) entries.delete(key);
        else entries.set(key, structuredClone(saved));
        store.saved.set(map, new Map([...entries].reverse()));
      }
      store.state = new State(structuredClone(store.saved));
    }
    this.load(this.#stores[0]!.state, this.#stores[1]!.state);
  }

  override advance() {
    if (this.shouldRestart()) {
      this.restarts++;
      this.reload();
    }
    super.advance();
  }
}

const seeds = fc.integer({ min: 1, max: 1_000_000 });

test('each distinguishable fault gets one exact incident, announced once', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const { scenario, expected } = trial(seed);
      const { incidents, events } = runScenario(scenario, { settings });
      expect(outline(incidents)).toEqual(expected);
      expect(events.filter(({ event }) => event === 'opened')).toHaveLength(expected.length);
      expect(incidents.filter(({ state }) => state !== 'open')).toEqual([]);
    }),
    RUNS,
  );
});

test('recovery in any order clears each incident as it was, and opens none', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const { scenario, expected } = trial(seed, 400);
      const { incidents } = runScenario(scenario, { settings });
      expect(outline(incidents)).toEqual(expected);
      expect(incidents.filter(({ state }) => state !== 'cleared')).toEqual([]);
    }),
    RUNS,
  );
});

test('restarts from saved state at any point change no incident', () => {
  let restarts = 0;
  fc.assert(
    fc.property(seeds, (seed) => {
      const { scenario, expected, random } = trial(seed, 400);
      const simulation = new Restarting(scenarioSettings(scenario, settings));
      simulation.reload();
      simulation.shouldRestart = () => random() < 0.05;
      const { incidents, events } = playScenario(scenario, simulation);
      restarts += simulation.restarts;
      expect(outline(incidents)).toEqual(expected);
      expect(events.filter(({ event }) => event === 'opened')).toHaveLength(expected.length);
      expect(incidents.filter(({ state }) => state !== 'cleared')).toEqual([]);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 5 },
  );
  expect(restarts).toBeGreaterThan(100);
});

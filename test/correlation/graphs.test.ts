import { describe, expect, test } from 'vitest';
import { needsSharedData, sharedData } from '../kit/index.ts';
import { trialsOn } from './zoo-graph.ts';

const GRAPHS = {
  Abilene: 80,
  Geant2012: 60,
  Renater2010: 60,
  Forthnet: 60,
  Uninett2011: 60,
  Pern: 40,
  TataNld: 40,
  Cogentco: 40,
  Kdl: 20,
};

describe.runIf(needsSharedData())('single and double failures on real graphs', () => {
  test.each(Object.entries(GRAPHS))('%s: one exact incident per fault', (name, count) => {
    const trials = [...trialsOn(sharedData(`topology/${name}.graphml`), count)];
    for (const { seed, expected, found } of trials) expect(found, `seed ${seed}`).toEqual(expected);
    expect(trials.filter(({ expected }) => expected.length === 2).length).toBeGreaterThan(0);
  });
});

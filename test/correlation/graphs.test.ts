import { describe, expect, test } from 'vitest';
import { needsSharedData, sharedData } from '../kit/index.ts';
import { trialsOn } from './zoo-graph.ts';

const GRAPHS = [
  'Abilene',
  'Geant2012',
  'Renater2010',
  'Forthnet',
  'Uninett2011',
  'Pern',
  'TataNld',
  'Cogentco',
  'Kdl',
];
const TRIALS = Number(process.env.TRIALS ?? 30);

describe.runIf(needsSharedData())('single and double failures on real graphs', () => {
  test.each(GRAPHS)('%s: one exact incident per fault', (name) => {
    const trials = [...trialsOn(sharedData(`topology/${name}.graphml`), TRIALS)];
    for (const { seed, expected, found } of trials) expect(found, `seed ${seed}`).toEqual(expected);
    expect(trials.filter(({ expected }) => expected.length === 2).length).toBeGreaterThan(0);
  });
});

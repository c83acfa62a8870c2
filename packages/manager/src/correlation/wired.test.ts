import { describe, expect, test } from 'vitest';
import {
  type Box,
  isWatched,
  portTo,
  subtreeOf,
  WiredNetwork,
} from '../topology/testing/wired-network.ts';

const SEEDS = Array.from({ length: Number(process.env.WIRED_NETWORKS ?? 15) }, (_, at) => at + 1);

function names(box: Box, cause): boolean {
  if (cause.kind === 'node-down') return cause.device === box.name;
  return cause.device === box.above?.name && cause.interface === portTo(box);
}

/** The box hangs, or the cable above it is cut. It comes back before what lies behind it. */
function outcomeOf(network: WiredNetwork, name: string, isCut: boolean): string {
  const box = subtreeOf(network.agent).find((each) => each.name === name)!;
  const lost = subtreeOf(box).flatMap((each) => (isWatched(each) ? each.name : []));
  const rig = network.watch();
  rig.run(3);
  if (isCut) rig.downPorts.add(`${box.above?.name} ${portTo(box)}`);
  const [incident, second] = rig.lose(lost.join(' ')).run(7);
  if (incident === undefined || second !== undefined) return 'not one incident';
  const { cause, alternatives, affected } = incident;
  const explained = cause.kind === 'node-down' ? [cause.device, ...affected] : affected;
  if (explained.toSorted().join() !== lost.toSorted().join()) return 'wrong affected';

  rig.downPorts.clear();
  rig.lost.delete(name);
  rig.run(2);
  rig.lost.clear();
  const states = rig.run(isCut ? 16 : 5).map(({ state }) => state);
  if (states.join() !== 'cleared') return 'wrong recovery';
  if (names(box, cause)) return 'named';
  return alternatives.some((each) => names(box, each)) ? 'alternative' : 'wrong cause';
}

function tryFaults(polledPercent: number, mayFail: (box: Box) => boolean) {
  const faults = SEEDS.flatMap((seed) =>
    subtreeOf(new WiredNetwork(seed, polledPercent).agent)
      .filter(mayFail)
      .flatMap(({ name }) => [false, true].map((isCut) => ({ seed, name, isCut }))),
  );
  return faults.map(({ seed, name, isCut }) => {
    return {
      seed,
      name,
      isCut,
      outcome: outcomeOf(new WiredNetwork(seed, polledPercent), name, isCut),
    };
  });
}

describe('a fault is one incident, with all that it cuts off', () => {
  test.each([
    ['where only some devices show LLDP and forwarding tables', 100, isWatched],
    ['at a router, where half the equipment has no SNMP', 50, ({ role }) => role === 'router'],
    ['at a router, with pings and traces alone', 0, ({ role }) => role === 'router'],
  ])('%s', (_, polledPercent, mayFail) => {
    const tried = tryFaults(polledPercent, mayFail);
    const named = tried.filter(({ outcome }) => outcome === 'named');
    const wrong = tried.filter(({ outcome }) => outcome !== 'named' && outcome !== 'alternative');
    if (process.env.WIRED_NETWORKS) {
      console.log(`${tried.length} faults, ${named.length} named, ${wrong.length} wrong`);
    }
    // Of the usual number of networks this allows none.
    expect(wrong.length / tried.length, JSON.stringify(wrong)).toBeLessThan(0.0015);
    expect(named.length / tried.length).toBeGreaterThan(0.95);
  });
});

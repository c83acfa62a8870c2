import { expect, test } from 'vitest';
import {
  type Box,
  isWatched,
  portTo,
  subtreeOf,
  WiredNetwork,
} from '../topology/testing/wired-network.ts';

const NETWORKS = Number(process.env.WIRED_NETWORKS ?? 40);

function names(box: Box, cause): boolean {
  if (cause.kind === 'node-down') return cause.device === box.name;
  return cause.device === box.above?.name && cause.interface === portTo(box);
}

/** The box hangs, or the cable above it is cut. Returns whether the first cause names it. */
function expectOneIncident(seed: number, name: string, isCut: boolean): boolean {
  const network = new WiredNetwork(seed);
  const box = subtreeOf(network.agent).find((each) => each.name === name)!;
  const lost = subtreeOf(box).flatMap((each) => (isWatched(each) ? each.name : []));
  const rig = network.watch();
  const where = `network ${seed}, ${name}${isCut ? ' cut off' : ''}`;
  expect(rig.run(3), where).toEqual([]);
  if (isCut) rig.downPorts.add(`${box.above?.name} ${portTo(box)}`);

  const incidents = rig.lose(lost.join(' ')).run(10);
  expect(incidents, where).toHaveLength(1);
  const [{ cause, alternatives, affected }] = incidents;
  const explained = cause.kind === 'node-down' ? [cause.device, ...affected] : affected;
  expect(explained.toSorted(), where).toEqual(lost.toSorted());
  expect(
    [cause, ...alternatives].filter((each) => names(box, each)),
    where,
  ).not.toEqual([]);
  return names(box, cause);
}

test('with LLDP and forwarding tables on some devices only, a fault is one incident', () => {
  const namedFirst: boolean[] = [];
  for (let seed = 1; seed <= NETWORKS; seed++) {
    for (const { name } of subtreeOf(new WiredNetwork(seed).agent).filter(isWatched)) {
      namedFirst.push(expectOneIncident(seed, name, false), expectOneIncident(seed, name, true));
    }
  }
  const exact = namedFirst.filter(Boolean).length;
  if (process.env.WIRED_NETWORKS) console.log(`${exact} of ${namedFirst.length} are named first`);
  expect(exact / namedFirst.length).toBeGreaterThan(0.95);
});

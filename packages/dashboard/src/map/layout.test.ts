import type { TopologyReply } from '@netverdict/manager';
import type { Incident } from '@netverdict/proto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { excerptFor } from './excerpt.ts';
import { layOut } from './layout.ts';

function network(count: number, pairs: number[][], sites = 1) {
  const id = (index = 0) => `device:${index % count}`;
  const nodes = Array.from({ length: count }, (_, index) => ({
    id: id(index),
    kind: index === 0 ? 'agent' : 'device',
    site: `site-${index % sites}`,
    state: 'up',
  }));
  const links = pairs.map(([from, to]) => ({ from: { node: id(from) }, to: { node: id(to) } }));
  return { nodes, links } as TopologyReply;
}

function tree(count: number, fanOut: number) {
  const pairs = Array.from({ length: count - 1 }, (_, at) => [Math.floor(at / fanOut), at + 1]);
  return network(count, pairs);
}

const anyNetwork = fc
  .tuple(
    fc.integer({ min: 1, max: 40 }),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 60, size: 'max' }),
    fc.integer({ min: 1, max: 3 }),
  )
  .map((parts) => network(...parts));

test('gives every node a cell of its own', () => {
  const property = fc.property(anyNetwork, (topology) => {
    const places = [...layOut(topology).values()];
    expect(places).toHaveLength(topology.nodes.length);
    for (const a of places) {
      const near = places.filter((b) => a.column === b.column && Math.abs(a.row - b.row) < 1);
      expect(near).toHaveLength(1);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('moves nothing when states change or the reply comes in another order', () => {
  const property = fc.property(anyNetwork, (topology) => {
    const nodes = topology.nodes.map((node) => ({ ...node, state: 'down' as const })).reverse();
    expect(layOut({ nodes, links: topology.links.toReversed() })).toEqual(layOut(topology));
  });
  fc.assert(property, { seed: 2 });
});

test.each([9, 27, 749])('750 nodes with %i to a parent fit a box, not a strip', (fanOut) => {
  const places = [...layOut(tree(750, fanOut)).values()];
  expect(Math.max(...places.map(({ row }) => row))).toBeLessThan(70);
  expect(Math.max(...places.map(({ column }) => column))).toBeLessThan(60);
});

test('an excerpt holds the cause, its neighbours, the affected and the ways there', () => {
  const incident = { cause: { device: '3' }, affected: ['15'], evidence: [] };
  const { nodes, links } = excerptFor(tree(31, 2), incident as unknown as Incident);
  expect(nodes.map(({ id }) => id)).toEqual([0, 1, 3, 7, 8, 15].map((at) => `device:${at}`));
  expect(links).toHaveLength(5);
});

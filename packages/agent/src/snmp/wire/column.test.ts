import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Column } from './column.ts';

const index = fc.array(fc.nat(12), { minLength: 1, maxLength: 2 }).map((arcs) => arcs.join('.'));

test('a column holds what a map holds, in whatever order rows come and are looked up', () => {
  const property = fc.property(fc.array(index), fc.array(index), (added, asked) => {
    const [column, map] = [new Column(), new Map()];
    for (const [value, row] of added.entries()) {
      expect(column.add(row, { type: 2, value })).toBe(!map.has(row));
      if (!map.has(row)) map.set(row, { type: 2, value });
    }
    for (const row of [...added, ...asked]) expect(column.get(row)).toEqual(map.get(row));
    expect([...column]).toEqual([...map]);
  });
  fc.assert(property, { seed: 1 });
});

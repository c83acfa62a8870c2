import { expect, test } from 'vitest';
import { parseEndpoint } from '../endpoint.ts';
import { readOwnSubnets, TraceTurns } from './trace-turns.ts';

const device = (name, state = 'up') => ({
  name,
  addresses: [{ state, endpoint: parseEndpoint(name) }],
});

function round(turns, ownSubnets) {
  const next = turns.next(ownSubnets);
  return next ? [next.name, ...round(turns, ownSubnets)] : [];
}

test('one of each neighbourhood goes first, and none of the own subnets at all', () => {
  const names = ['10.0.1.1', '10.0.1.2', '10.0.0.5', 'fd00::1', 'fd00::2', '10.0.2.1', 'fd01::1'];
  const turns = new TraceTurns(names.map((name) => device(name)));
  expect(round(turns, ['10.0.0.9/24', 'fd01::9/64'])).toEqual([
    ...['10.0.1.1', 'fd00::1', '10.0.2.1'],
    ...['10.0.1.2', 'fd00::2'],
  ]);
});

test('a device keeps its turn until it answers', () => {
  const late = device('10.0.1.1', 'down');
  const turns = new TraceTurns([late, device('10.0.1.2')]);
  expect(round(turns, [])).toEqual(['10.0.1.2']);
  late.addresses[0].state = 'up';
  expect(round(turns, [])).toEqual(['10.0.1.1']);
});

test("loopback is among the machine's own subnets", () => {
  expect(round(new TraceTurns([device('127.1.2.3')]), readOwnSubnets())).toEqual([]);
});

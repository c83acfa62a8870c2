import { expect, it } from 'vitest';
import {
  arp,
  ethernet,
  frameOf,
  hex,
  ip,
  ipv6,
  join,
  mac,
  newCounter,
  u8,
  u16,
  withVlan,
} from '../testing/frames.ts';

const IP = '192.0.2.10';
const announce = (host: number) => arp('request', mac(host), IP, IP);
const answer = (host: number, address = IP) => arp('reply', mac(host), address, '192.0.2.99');
const advertise = (host: number, flags: number) => {
  const body = join(
    u8(136, 0, 0, 0, flags, 0, 0, 0),
    ip('2001:db8::a'),
    u16(0x0201),
    hex(mac(host)),
  );
  return ethernet(mac(host), mac(99), 0x86dd, ipv6(58, body));
};
const twice = (...frames: Buffer[]) => [...frames, ...frames];

/** One frame in each window. */
function conflictsAfter(frames: Buffer[], gapMs = 5_000, counter = newCounter()) {
  return frames.flatMap((bytes, index) => {
    counter.add(frameOf(bytes, index * gapMs));
    return counter.closeWindow(index * gapMs).addressConflicts;
  });
}

it.each([
  ['announcements', twice(announce(1), announce(2)), IP],
  ['answers', twice(answer(1), answer(2)), IP],
  ['neighbour advertisements', twice(advertise(1, 0x60), advertise(2, 0x60)), '2001:db8::a'],
])('finds a conflict in %s that are windows apart, and lets it go', (_, frames, address) => {
  const counter = newCounter();
  const conflict = { ip: address, macs: [mac(1), mac(2)] };
  expect(conflictsAfter(frames, 5_000, counter)).toEqual([conflict]);
  expect(counter.closeWindow(100_000).addressConflicts).toEqual([conflict]);
  expect(counter.closeWindow(140_000).addressConflicts).toEqual([]);
});

it.each([
  ['a failover', [1, 1, 2, 2, 2].map(announce), 5_000],
  ['a failover and its failback', [1, 2, 2, 1, 1].map(announce), 5_000],
  ['claims that cross during a failover', [1, 2, 1, 2, 2].map(announce), 100],
  ['an address that is leased again and again', [1, 2, 3, 4, 5].map(announce), 5_000],
  ['failovers that are hours apart', twice(announce(1), announce(2)), 3_600_000],
  ['probes', twice(...[1, 2].map((host) => arp('request', mac(host), '0.0.0.0', IP))), 5_000],
  ['one address in two VLANs', twice(withVlan(announce(1), 10), withVlan(announce(2), 20)), 5_000],
  [
    'proxy ARP',
    twice(answer(2, '192.0.2.11'), answer(2, '192.0.2.12'), answer(1), answer(2)),
    5_000,
  ],
  ['an IPv6 proxy', twice(advertise(1, 0x60), advertise(2, 0x40)), 5_000],
])('finds no conflict in %s', (_, frames, gapMs) => {
  expect(conflictsAfter(frames, gapMs)).toEqual([]);
});

it('leaves out the MACs it is told to', () => {
  expect(
    conflictsAfter(twice(announce(1), announce(2)), 5_000, newCounter({ ignoredMacs: [mac(2)] })),
  ).toEqual([]);
});

it('takes the ports of the capturing machine as one claimant', () => {
  const machine = () => newCounter({ machineMacs: [mac(1), mac(2)] });
  expect(conflictsAfter(twice(answer(1), answer(2)), 5_000, machine())).toEqual([]);
  const stolen = twice(answer(1), answer(2), answer(3));
  expect(conflictsAfter(stolen, 5_000, machine())).toEqual([{ ip: IP, macs: [mac(1), mac(3)] }]);
});

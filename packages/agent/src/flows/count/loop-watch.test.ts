import { expect, it } from 'vitest';
import {
  arp,
  BROADCAST,
  ethernet,
  frameOf,
  mac,
  newCounter,
  u16,
  udpFrame,
} from '../testing/frames.ts';

const request = (host: number, target = 254) =>
  arp('request', mac(host), `192.0.2.${host}`, `192.0.2.${target}`);
const pause = (host: number) => ethernet(mac(host), '01:80:c2:00:00:01', 0x8808, u16(1, 0xffff));
const hosts = [1, 2, 3, 4, 5];

/** Plays one second, with the frames of each millisecond. */
function watch(framesAt: (ms: number) => Buffer[]) {
  const counter = newCounter();
  for (let ms = 0; ms < 1_000; ms++) {
    for (const bytes of framesAt(ms)) counter.add(frameOf(bytes, ms));
  }
  return counter.closeWindow(1_000);
}

it('sees a loop in the returning frames of two senders', () => {
  expect(watch(() => [request(1), request(2)])).toMatchObject({
    repeatedFrames: 1_800,
    repeatedSources: 2,
  });
});

it('sees a loop in one VLAN of a trunk whose other hosts are spared', () => {
  const counts = watch((ms) => [
    ...hosts.map((host) => request(host)),
    request(10 + (ms % 200), ms % 7),
  ]);
  expect(counts.repeatedSources).toBe(5);
});

it.each<[string, (ms: number) => Buffer[]]>([
  ['one host flooding the very same frame', () => Array(5).fill(udpFrame(mac(1), BROADCAST))],
  ['one host flooding several frames', () => [udpFrame(mac(1), BROADCAST), request(1)]],
  [
    'many hosts flooding with rising IP ids',
    (id) => hosts.map((host) => udpFrame(mac(host), BROADCAST, { id })),
  ],
  [
    'two flooders among hosts whose frames pass once',
    (ms) => [request(1), request(2), ...(ms < 3 ? [request(10 + ms)] : [])],
  ],
  [
    'a mirror that shows each frame twice',
    (id) => [...hosts, ...hosts].map((host) => udpFrame(mac(host), BROADCAST, { id })),
  ],
  ['a mirror of 48 ports', (ms) => (ms % 50 ? [] : Array(48).fill(request(1 + ((ms / 50) % 5))))],
  ['pause frames', () => hosts.map(pause)],
])('sees no loop in %s', (_, framesAt) => {
  expect(watch(framesAt)).toMatchObject({ repeatedFrames: 0, repeatedSources: 0 });
});

import { expect, it } from 'vitest';
import type { SkillValue } from '../collector.ts';
import { RecentTraffic } from './recent-traffic.ts';
import { flowSkills } from './skills.ts';
import { arp, BROADCAST, frameOf, mac, newCounter, udpFrame } from './testing/frames.ts';

const times = (count: number, frame: Buffer): Buffer[] => Array(count).fill(frame);

function segment() {
  let nowMs = 0;
  const counter = newCounter();
  const recent = new RecentTraffic(1_000, () => nowMs);
  const skills = flowSkills(new Map([['users', recent]]));
  return {
    wait: (ms: number) => {
      nowMs += ms;
    },
    second: (...frames: Buffer[]) => {
      for (const bytes of frames) counter.add(frameOf(bytes));
      nowMs += 1_000;
      const counts = counter.closeWindow(nowMs);
      recent.add({ source: 'capture', endMs: nowMs, durationMs: 1_000, dropped: 0, counts });
    },
    ask: (predicate: string, ...given: SkillValue[]) =>
      skills.find((skill) => skill.predicate === predicate)!.lookup(['users', ...given]),
  };
}

it('names the sender and service of a storm from broadcasts alone', async () => {
  const { second, ask } = segment();
  second(
    ...times(500, udpFrame(mac(1), mac(9), { toPort: 2_049 })),
    ...times(60, udpFrame(mac(1), BROADCAST)),
    ...times(20, arp('request', mac(1), '192.0.2.1', '192.0.2.9')),
    ...times(20, udpFrame(mac(2), BROADCAST, { from: '192.0.2.2' })),
  );
  expect(await ask('top-host', 'broadcast')).toEqual([
    [mac(1), '192.0.2.1', 80, 80],
    [mac(2), '192.0.2.2', 20, 20],
  ]);
  const services = [
    ['udp/9999', 75, 81.08],
    ['arp', 25, 18.92],
  ];
  expect(await ask('host-service', 'broadcast', mac(1))).toEqual(services);
  expect(await ask('host-service', 'broadcast', '192.0.2.1')).toEqual(services);
  expect((await ask('host-service', 'packets', mac(1)))[0][0]).toBe('nfs');
  expect(await ask('top-host', 'multicast')).toEqual([]);
});

it('tells apart the hosts behind a router', async () => {
  const { second, ask } = segment();
  const routed = (from: string) => udpFrame(mac(1), mac(2), { from, ttl: 62 });
  second(...times(3, routed('198.51.100.1')), routed('198.51.100.2'));
  expect(await ask('top-host', 'bytes')).toEqual([[mac(1), null, 240, 100]]);
  expect(await ask('top-talker', 'bytes')).toEqual([
    ['198.51.100.1', null, 180, 75],
    ['198.51.100.2', null, 60, 25],
  ]);
});

it('forgets an old storm, and refuses to answer from stale windows', async () => {
  const { second, wait, ask } = segment();
  second(...times(1_000, udpFrame(mac(1), BROADCAST)));
  for (let count = 0; count < 3; count++) second(udpFrame(mac(2), BROADCAST));
  expect(await ask('top-host', 'broadcast')).toEqual([[mac(2), '192.0.2.1', 1, 100]]);
  await expect(ask('top-host', 'errors')).rejects.toThrow('must be one of packets, bytes');
  wait(11_000);
  await expect(ask('top-host', 'broadcast')).rejects.toThrow('no traffic was counted');
});

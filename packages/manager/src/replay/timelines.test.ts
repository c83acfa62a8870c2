import { describe, expect, test } from 'vitest';
import { chain } from '../topology/testing/facts.ts';
import { runScenario } from './player.ts';
import { scenarioSchema } from './scenario.ts';

/** `a-b b-c` is a chain. Agent p1 sits on the first device. */
function play(links: string, events: object[], more: object = {}) {
  const pairs = links.split(' ').map((pair) => pair.split('-'));
  const devices = [...new Set(pairs.flat())];
  const agents = [{ name: 'p1', at: devices[0] }];
  const scenario = { devices, links: pairs, agents, events, until: 900, ...more };
  const { incidents, events: told } = runScenario(scenarioSchema.parse(scenario));
  const pages = told.filter(({ notify }) => notify).map(({ event }) => event);
  return { incidents, pages };
}

const lose = (at: number, devices: string, agent?: string) =>
  devices.split(' ').map((device) => ({ at, device, reachable: false, ...(agent && { agent }) }));
const regain = (at: number, devices: string) =>
  devices.split(' ').map((device) => ({ at, device, reachable: true }));
const cut = (at: number, pair: string, up = false) => ({ at, link: pair.split('-'), up });
const nodeDown = (device: string, affected: string[] = [], state = 'open') => ({
  state,
  cause: { kind: 'node-down', device },
  affected,
});

describe('node faults', () => {
  test('a healthy network and a single lost sweep give nothing', () => {
    expect(play('a-b b-c', [...lose(59, 'b c'), ...regain(61, 'b c')]).incidents).toEqual([]);
  });

  test('50 hosts seen down before their switch are one notification', () => {
    const hosts = Array.from({ length: 50 }, (_, index) => `h${index}`);
    const { incidents, pages } = play(`core-sw ${hosts.map((host) => `sw-${host}`).join(' ')}`, [
      ...hosts.flatMap((host, index) => lose(58 + index / 25, host)),
      ...lose(63, 'sw'),
    ]);
    expect(incidents).toMatchObject([nodeDown('sw', hosts.toSorted())]);
    expect(pages).toEqual(['opened']);
  });

  test("the agent's own device explains everything", () => {
    const { incidents } = play('a-b a-c', lose(60, 'a b c'));
    expect(incidents).toMatchObject([nodeDown('a', ['b', 'c'])]);
  });

  test('a late, better cause revises the incident in place', () => {
    const { incidents } = play('a-b b-c', [...lose(60, 'c'), ...lose(85, 'b')]);
    expect(incidents).toMatchObject([
      { ...nodeDown('b', ['c']), openedAt: expect.stringContaining('01:06') },
    ]);
  });

  test('a much older fault keeps its incident while a newer one hides it', () => {
    const events = [...lose(60, 'c d'), ...lose(300, 'b e')];
    expect(play('a-b b-c c-d b-e', events).incidents).toMatchObject([
      { ...nodeDown('c', ['d']), stale: true },
      nodeDown('b', ['e']),
    ]);
    expect(play('a-b b-c c-d b-e', [...events, ...regain(500, 'b e')]).incidents).toMatchObject([
      { ...nodeDown('c', ['d']), stale: false },
      nodeDown('b', ['e'], 'cleared'),
    ]);
  });

  test('what stays down gets its own incident, and stragglers get none', () => {
    const events = [...lose(60, 'b c d e'), ...regain(200, 'b'), ...regain(220, 'e')];
    expect(play('a-b b-c c-d b-e', events).incidents).toMatchObject([
      nodeDown('b', ['c', 'd', 'e'], 'cleared'),
      nodeDown('c', ['d']),
    ]);
  });

  test('a device that answers behind a dead one is not affected, and hides nothing', () => {
    const { incidents } = play('a-b b-c c-d', lose(60, 'b d'));
    expect(incidents).toMatchObject([nodeDown('b'), nodeDown('d')]);
  });

  test('a part with no known way in is one incident that lists the other suspects', () => {
    expect(play('a-b x-y y-z', lose(60, 'x y z')).incidents).toMatchObject([
      { ...nodeDown('y', ['x', 'z']), alternatives: [{ device: 'x' }, { device: 'z' }] },
    ]);
  });

  test('steady noise elsewhere delays a verdict only so long', () => {
    const leaves = Array.from({ length: 40 }, (_, index) => `n${index}`);
    const noise = leaves.flatMap((leaf, index) => [
      ...lose(49 + 5 * index, leaf),
      ...regain(51 + 5 * index, leaf),
    ]);
    const links = `a-b ${leaves.map((leaf) => `a-${leaf}`).join(' ')}`;
    const { incidents } = play(links, [...noise, ...lose(60, 'b')]);
    expect(incidents).toMatchObject([nodeDown('b')]);
    expect(Date.parse(incidents[0]!.openedAt)).toBeLessThan(80_000);
  });
});

describe('link faults', () => {
  test('a fresh poll names the port although the next one is a minute away', () => {
    const { incidents, pages } = play('a-b b-c', [cut(62, 'a-b'), ...lose(62, 'b c')]);
    expect(incidents).toMatchObject([
      {
        cause: { kind: 'link-down', device: 'a', interface: 'to-b', peer: { device: 'b' } },
        affected: ['b', 'c'],
        alternatives: [{ kind: 'node-down', device: 'b' }],
      },
    ]);
    expect(pages).toEqual(['opened']);
  });

  test('a failed link of a ring is lost redundancy, and the second cut is a link too', () => {
    const events = [cut(62, 'a-b'), cut(400, 'c-b'), ...lose(400, 'b')];
    expect(play('a-b b-c c-a', events.slice(0, 1)).incidents).toMatchObject([
      { severity: 'major', affected: [], summary: expect.stringContaining('redundancy is lost') },
    ]);
    expect(play('a-b b-c c-a', events).incidents).toMatchObject([
      { state: 'open', cause: { kind: 'link-down', device: 'a' } },
      { state: 'open', cause: { kind: 'link-down', device: 'c' }, affected: ['b'] },
    ]);
  });

  test('unused ports and links shut down by an operator page nobody', () => {
    const { pages } = play('a-b b-c c-a', [
      { at: 10, device: 'a', interface: 'spare', trap: 'linkDown' },
      { at: 62, device: 'a', interface: 'to-b', disabled: true },
      { at: 62, device: 'b', interface: 'to-a', up: false },
    ]);
    expect(pages).toEqual([]);
  });

  test('a restored link is given time to carry traffic again', () => {
    const { incidents, pages } = play('a-b', [
      cut(62, 'a-b'),
      ...lose(62, 'b'),
      { at: 200, device: 'a', interface: 'to-b', trap: 'linkUp' },
      cut(200, 'a-b', true),
      ...regain(220, 'b'),
    ]);
    expect(incidents).toMatchObject([{ state: 'cleared', cause: { kind: 'link-down' } }]);
    expect(pages).toEqual(['opened', 'cleared']);
  });

  test('a port that changes state 20 times in 10 minutes is one flapping incident', () => {
    const events = Array.from({ length: 20 }, (_, index) => {
      const [at, up] = [62 + index * 30, index % 2 === 1];
      return [cut(at, 'a-b', up), { at, device: 'b', reachable: up }];
    });
    const { incidents } = play('a-b', events.flat(), { until: 660 });
    expect(incidents.filter(({ state }) => state === 'open')).toMatchObject([
      { flapping: true, cause: { kind: 'link-down', interface: 'to-b' } },
    ]);
  });
});

describe('one protocol silent', () => {
  test('a device that filters ping but answers SNMP is up, until that stops too', () => {
    const filters = [...lose(62, 'b'), { at: 62, device: 'b', snmp: 'ok' }];
    expect(play('a-b', filters).incidents).toEqual([]);
    expect(play('a-b', [...filters, ...lose(400, 'b')]).incidents).toMatchObject([nodeDown('b')]);
  });

  test.each([
    ['timeout', 'gives no SNMP answers'],
    ['refused', 'refuses the SNMP credentials'],
  ])('polls that end in %s are one snmp-agent-down', (snmp, words) => {
    const { incidents } = play('a-b', [
      { at: 62, device: 'b', snmp },
      { at: 500, device: 'b', snmp: 'ok' },
    ]);
    expect(incidents).toMatchObject([
      {
        state: 'cleared',
        cause: { kind: 'snmp-agent-down', device: 'b' },
        summary: expect.stringContaining(words),
      },
    ]);
  });

  test('an SNMP agent that starts after its device is no fault', () => {
    const { incidents } = play('a-b', [
      ...lose(62, 'b'),
      { at: 62, device: 'b', snmp: 'timeout' },
      ...regain(290, 'b'),
      { at: 340, device: 'b', snmp: 'ok' },
    ]);
    expect(incidents).toMatchObject([nodeDown('b', [], 'cleared')]);
  });
});

describe('several agents', () => {
  const agents = [
    { name: 'p1', at: 'a' },
    { name: 'p2', at: 'd' },
  ];

  test('a dead node between two agents is one incident', () => {
    const events = [...lose(60, 'b c d', 'p1'), ...lose(63, 'a b', 'p2')];
    expect(play('a-b b-c c-d', events, { agents }).incidents).toMatchObject([nodeDown('b')]);
  });

  test('what one agent lost and another reaches is one path fault', () => {
    const events = [...lose(60, 'c d', 'p1'), ...lose(63, 'a b', 'p2')];
    expect(play('a-b b-c c-d', events, { agents }).incidents).toMatchObject([
      { cause: { kind: 'path-fault', device: 'c', agent: 'p1' } },
    ]);
  });

  test('an agent that is cut off does not vouch for its side', () => {
    const events = [...lose(61, 'b c d', 'p1'), { at: 61, agent: 'p2', silent: true }];
    const { incidents, pages } = play('a-b b-c c-d', events, { agents });
    expect(incidents).toMatchObject([nodeDown('b', ['c', 'd'])]);
    expect(pages).toEqual(['opened']);
  });
});

describe('silent agents', () => {
  const silence = (at: number, agent: string, silent = true) => ({ at, agent, silent });
  const sites = {
    devices: ['a', 'b', { name: 'c', site: 'branch' }, { name: 'd', site: 'branch' }],
    agents: [
      { name: 'p1', at: 'a' },
      { name: 'p2', at: 'd' },
    ],
  };

  test('an open incident stays open and stale, and the silence is reported', () => {
    const events = [...lose(60, 'b c'), silence(200, 'p1'), ...regain(300, 'b c')];
    expect(play('a-b b-c', events).incidents).toMatchObject([
      { ...nodeDown('b', ['c']), stale: true },
      { state: 'open', cause: { kind: 'agent-silent', agent: 'p1' }, affected: ['a', 'b', 'c'] },
    ]);
    const { incidents } = play('a-b b-c', [...events, silence(400, 'p1', false)]);
    expect(incidents.map(({ state }) => state)).toEqual(['cleared', 'cleared']);
  });

  test('the link to its site explains it, also while it reconnects', () => {
    const events = [cut(62, 'b-c'), silence(62, 'p2'), cut(299, 'b-c', true)];
    const { incidents, pages } = play('a-b b-c c-d', [...events, silence(310, 'p2', false)], sites);
    expect(incidents).toMatchObject([
      { state: 'cleared', cause: { kind: 'link-down', device: 'b' }, affected: ['c', 'd'] },
    ]);
    expect(pages).toEqual(['opened', 'cleared']);
  });

  test('a sound link does not', () => {
    expect(play('a-b b-c c-d', [silence(62, 'p2')], sites).incidents).toMatchObject([
      { site: 'branch', cause: { kind: 'agent-silent', agent: 'p2' }, affected: ['c', 'd'] },
    ]);
  });
});

describe('a link that is 30 s down and 30 s up, ten times', () => {
  const bounces = (events: (at: number, up: boolean) => object[]) =>
    Array.from({ length: 20 }, (_, change) => events(61 + 30 * change, change % 2 === 1)).flat();
  const trap = (at: number, up: boolean) => [
    cut(at, 'a-b', up),
    { at, device: 'a', interface: 'to-b', trap: up ? 'linkUp' : 'linkDown' },
  ];
  const outage = (at: number, up: boolean) => [
    cut(at, 'a-b', up),
    ...(up ? regain : lose)(at, 'b'),
  ];

  test.each([
    ['in a ring', 'a-b b-c c-a', trap],
    ['as the only way', 'a-b', outage],
  ])('is one flapping incident %s', (_, links, events) => {
    const { incidents, pages } = play(links, bounces(events), { until: 1_200 });
    expect(incidents).toMatchObject([{ cause: { kind: 'link-down' }, flapping: true, count: 10 }]);
    expect(pages).toEqual(['opened', 'cleared']);
  });
});

test('a gap in which no manager ran makes no agent silent, and ends no fault', () => {
  const rig = chain();
  rig.run(20);
  rig.lose('r3 h1 h2 h3').run(10);
  rig.simulation.nowMs += 3_600_000;
  rig.simulation.resume();
  rig.simulation.advance();
  rig.simulation.nowMs += 10_000;
  rig.simulation.advance();
  expect(rig.run(30)).toMatchObject([{ ...nodeDown('r3', ['h1', 'h2', 'h3']), revision: 1 }]);
});

test('detectors along a chain find the path of a surge, and its excess over the usual', () => {
  const ports = ['a to-b outBps', 'b to-a inBps', 'b to-c outBps', 'c to-b inBps'];
  const load = (at: number, bps: number) =>
    ports.map((written) => {
      const [device, port, metric = ''] = written.split(' ');
      return { at, device, interface: port, metrics: { [metric]: bps, speedBps: 1e9 } };
    });
  const usual = Array.from({ length: 600 }, (_, poll) => load(60 * poll, 1e8 + 1e6 * (poll % 7)));
  const { incidents } = play('a-b b-c', [...usual.flat(), ...load(36_000, 4e8)], { until: 36_600 });
  expect(incidents).toMatchObject([{ cause: { kind: 'anomalous-traffic', device: 'a' } }]);
  const edge = { excessBps: expect.toSatisfy((bps) => bps > 2e8 && bps < 3e8) };
  expect(incidents[0]?.evidence.find(({ type }) => type === 'propagation')?.details).toMatchObject({
    sources: ['a'],
    destinations: ['c'],
    edges: [edge, edge],
  });
});

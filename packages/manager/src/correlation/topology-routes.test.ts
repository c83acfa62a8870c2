import fastify from 'fastify';
import { serializerCompiler, validatorCompiler } from 'fastify-type-provider-zod';
import { expect, test } from 'vitest';
import { readNetworkMap } from '../topology/committed-map.ts';
import { campus, mac } from '../topology/testing/facts.ts';
import type { Rig } from '../topology/testing/rig.ts';
import { readDeviceStates } from './device-states.ts';
import { topologyRoutes } from './topology-routes.ts';

function get(rig: Rig, url: string) {
  const api = fastify();
  api.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  topologyRoutes(api, rig.context);
  return api.inject(url);
}

function afterCut() {
  const rig = campus(true);
  rig.run(10);
  rig.lose('s3 h1 h2').downPorts.add('s2 down');
  rig.run(10);
  return rig;
}

test('the topology shows live states and how links are known', async () => {
  const { nodes, links } = (await get(afterCut(), '/topology')).json();
  expect(nodes).toContainEqual({
    id: 'agent:p1',
    kind: 'agent',
    name: 'p1',
    site: 'hq',
    state: 'up',
  });
  expect(nodes).toContainEqual(expect.objectContaining({ name: 's3', state: 'unreachable' }));
  expect(links).toContainEqual(
    expect.objectContaining({
      from: { node: 'device:s2', interface: 'down' },
      to: { node: 'device:s3', interface: 'up' },
      state: 'down',
      sources: ['lldp'],
    }),
  );
});

test('an address is located by IP or by MAC in any notation', async () => {
  const rig = afterCut();
  const place = {
    ip: '10.0.0.13',
    mac: mac(13),
    device: 's3',
    interface: 'p3',
    onAccessPort: true,
  };
  for (const address of ['10.0.0.13', '0200.0000.0013', '02-00-00-00-00-13']) {
    expect((await get(rig, `/locate?address=${address}`)).json()).toEqual({
      locations: [{ site: 'hq', ...place }],
    });
  }
  expect((await get(rig, '/locate?address=10.9.9.9')).json()).toEqual({ locations: [] });
  expect((await get(rig, '/locate?address=printer')).statusCode).toBe(400);
});

test('an address that only uplinks have seen is somewhere behind the last of them', async () => {
  const rig = campus(true);
  const { facts } = rig.devices.s3;
  facts.forwarding = facts.forwarding.filter((entry) => entry.mac !== mac(13));
  rig.run(10);
  expect((await get(rig, '/locate?address=10.0.0.13')).json()).toMatchObject({
    locations: [{ device: 's2', interface: 'down', onAccessPort: false }],
  });
});

test('a device that was never observed is unknown, and a dead one is down', async () => {
  const rig = campus(true);
  expect(await readDeviceStates(rig.context, 's1')).toMatchObject([{ state: 'unknown' }]);
  rig.run(10);
  rig.lose('s3 h1 h2').run(10);
  const states = await readDeviceStates(rig.context);
  expect(states.map(({ state }) => state).join()).toBe('up,up,down,unreachable,unreachable');
  expect(states[2]).toMatchObject({ snmp: { status: 'timeout' }, facts: { sysName: 's3' } });
});

test('requests share one graph until something is learned', async () => {
  const rig = campus(true);
  const empty = await readNetworkMap(rig.context);
  rig.run(4);
  const learned = await readNetworkMap(rig.context);
  expect(learned.graph.links.length).toBeGreaterThan(empty.graph.links.length);
  rig.run(4);
  expect(await readNetworkMap(rig.context)).toBe(learned);
});

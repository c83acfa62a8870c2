import type { Incident } from '@netverdict/proto';
import fastify from 'fastify';
import { serializerCompiler, validatorCompiler } from 'fastify-type-provider-zod';
import { expect, test } from 'vitest';
import { campus } from '../topology/testing/facts.ts';
import { briefRoutes } from './brief-routes.ts';
import type { ManagerContext } from './route-context.ts';

async function briefsOf(incidents: Incident[], query = '') {
  const api = fastify();
  api.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  const decided = async () => new Map(incidents.map((incident) => [incident.id, incident]));
  briefRoutes(api, { stored: { decided } } as ManagerContext);
  return (await api.inject(`/incident-briefs${query}`)).json();
}

function hostDown(): Incident {
  const rig = campus(true);
  rig.run(10);
  return rig.lose('h1').run(10)[0] as Incident;
}

test('a brief has the verdict, and nothing that is bulky or does not apply', async () => {
  const incident = hostDown();
  const [brief] = (await briefsOf([incident])).incidents;
  expect(incident).toMatchObject(brief);
  expect(Object.keys(brief).sort().join(' ')).toBe(
    'advice affected cause id openedAt revision severity since site state summary',
  );
});

test('it keeps the flags, the words that are searched and the paths that are drawn', async () => {
  const incident = hostDown();
  const path = { type: 'propagation', details: { edges: [{ from: 'a', to: 'b' }] } };
  const kept = {
    ...{ stale: true, recovering: true, flapping: true, count: 3 },
    ...{ silencedBy: ['s1'], acknowledged: { at: incident.since, by: 'ann' }, owner: 'bob' },
    comments: [{ text: 'On my way' }],
  };
  const busy = { ...incident, ...kept, evidence: [...incident.evidence, path] };
  expect((await briefsOf([busy])).incidents).toMatchObject([{ ...kept, evidence: [path] }]);
});

test('pages follow the ids', async () => {
  const incident = hostDown();
  const incidents = ['c', 'a', 'b'].map((id) => ({ ...incident, id }));
  expect(await briefsOf(incidents, '?limit=1&offset=2')).toMatchObject({
    incidents: [{ id: 'c' }],
    total: 3,
  });
});

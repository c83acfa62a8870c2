import fastifySwagger from '@fastify/swagger';
import { type FastifyError, type FastifyInstance, fastify } from 'fastify';
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
} from 'fastify-type-provider-zod';
import type { ManagerContext } from '../../api/route-context.ts';
import type { Symptom } from '../../pipeline/symptom.ts';
import { alarmRoutes } from '../index.ts';
import type { Harness } from './harness.ts';

/** The alarm routes over a harness, with no bus, store or sign-in. Commands apply at once. */
export async function serveAlarms(harness: Harness): Promise<FastifyInstance> {
  const server = fastify({ forceCloseConnections: true });
  server.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  server.decorateRequest('actor', 'operator');
  server.setErrorHandler(({ statusCode = 500, message }: FastifyError, _, reply) =>
    reply.status(statusCode).send({ error: { message } }),
  );
  await server.register(fastifySwagger, { openapi: {}, transform: jsonSchemaTransform });

  async function submit(symptom: Symptom): Promise<void> {
    harness.nowMs = Date.now();
    harness.apply(symptom);
  }
  const context = { catalog: harness.catalog, stored: harness.stored, submit } as ManagerContext;
  await server.register(async (api) => alarmRoutes(api, context), { prefix: '/api/v1' });
  return server;
}

import fastifyStatic from '@fastify/static';
import fastifySwagger from '@fastify/swagger';
import { FORMAT_VERSION } from '@netverdict/proto';
import { type FastifyError, type FastifyInstance, fastify } from 'fastify';
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
} from 'fastify-type-provider-zod';
import { guardRequests } from './guard.ts';
import type { ManagerContext, Routes } from './route-context.ts';

const MAX_BODY_BYTES = 1024 * 1024;
/** Room for the longest name with every character escaped. */
const MAX_PARAMETER_LENGTH = 2_048;

export interface ServerOptions {
  context: ManagerContext;
  routes: Routes[];
  /** The built dashboard. */
  dashboardDir?: string;
  /** What keeps this manager from working; nothing when it is healthy. */
  problems(): string[];
}

export async function buildServer(options: ServerOptions): Promise<FastifyInstance> {
  const { context, dashboardDir } = options;
  const server = fastify({
    bodyLimit: MAX_BODY_BYTES,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: MAX_PARAMETER_LENGTH },
  });
  server.setValidatorCompiler(validatorCompiler);
  server.setSerializerCompiler(serializerCompiler);
  server.setErrorHandler((error: FastifyError, request, reply) => {
    const status = error.statusCode ?? (options.problems().length > 0 ? 503 : 500);
    if (status === 500) context.log.error({ err: error }, `${request.routeOptions.url} failed`);
    const message = status === 500 ? 'internal error; see the log' : error.message;
    return reply.status(status).serializer(JSON.stringify).type('application/json').send({
      error: { status, message },
    });
  });
  server.setNotFoundHandler((_request, reply) =>
    reply.status(404).send({ error: { status: 404, message: 'no such route' } }),
  );
  guardRequests(server);

  await server.register(fastifySwagger, {
    openapi: { info: { title: 'Netverdict', version: String(FORMAT_VERSION) } },
    transform: jsonSchemaTransform,
  });
  server.get('/healthz', (_request, reply) => {
    const problems = options.problems();
    const isHealthy = problems.length === 0;
    return reply
      .status(isHealthy ? 200 : 503)
      .send({ status: isHealthy ? 'ok' : 'degraded', problems });
  });
  await server.register(
    async (api) => {
      api.get('/openapi.json', () => server.swagger());
      for (const addRoutes of options.routes) addRoutes(api, context);
    },
    { prefix: '/api/v1' },
  );
  if (dashboardDir !== undefined) await server.register(fastifyStatic, { root: dashboardDir });
  return server;
}

import fastifyStatic from '@fastify/static';
import fastifySwagger from '@fastify/swagger';
import { FORMAT_VERSION } from '@netverdict/proto';
import {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifySchema,
  fastify,
} from 'fastify';
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
} from 'fastify-type-provider-zod';
import { z } from 'zod';
import { addProbeRoutes } from '../health/routes.ts';
import { guardRequests } from './access/guard.ts';
import { outageBehind } from './outages.ts';
import type { ManagerContext, Routes } from './route-context.ts';

const MAX_BODY_BYTES = 1024 * 1024;
/** Room for the longest name with every character escaped. */
const MAX_PARAMETER_LENGTH = 2_048;
/** Open pages keep asking all through an outage. */
const OUTAGE_LOG_MS = 10_000;

const errorSchema = z
  .object({ error: z.object({ status: z.int(), message: z.string() }) })
  .describe('A failure');

/** For the description only. A route that declares no reply still has a successful one. */
function withErrorReply(schema: FastifySchema = {}): FastifySchema {
  const declared = schema.response ?? { 200: z.unknown().describe('Success') };
  return { ...schema, response: { ...declared, default: errorSchema } };
}

function sendError(reply: FastifyReply, status: number, message: string): FastifyReply {
  const body = { error: { status, message } };
  return reply.status(status).serializer(JSON.stringify).type('application/json').send(body);
}

/** Only a fault of the program gets a stack trace. An outage gets a line now and then. */
function answerFailures(server: FastifyInstance, context: ManagerContext): void {
  let loggedMs = Number.NEGATIVE_INFINITY;
  server.setErrorHandler((error: FastifyError, request, reply) => {
    const status = error.statusCode ?? 500;
    if (status !== 500) return sendError(reply, status, error.message);
    const route = request.routeOptions.url;
    const outage = outageBehind(error, context);
    if (outage === undefined) {
      context.log.error({ err: error }, `${route} failed`);
      return sendError(reply, 500, 'internal error; see the log');
    }
    if (performance.now() - loggedMs >= OUTAGE_LOG_MS) {
      loggedMs = performance.now();
      context.log.warn(`${route} failed: ${outage}`);
    }
    return sendError(reply, 503, outage);
  });
}

export async function buildServer(
  context: ManagerContext,
  routes: readonly Routes[],
  dashboardDir: string | undefined,
): Promise<FastifyInstance> {
  const { tls } = context.settings.api;
  const server: FastifyInstance = fastify({
    https: tls ? { cert: tls.cert, key: tls.key.reveal() } : null,
    bodyLimit: MAX_BODY_BYTES,
    frameworkErrors: (error, _request, reply) =>
      sendError(reply, error.statusCode ?? 400, error.message),
    forceCloseConnections: true,
    routerOptions: { maxParamLength: MAX_PARAMETER_LENGTH },
  });
  server.setValidatorCompiler(validatorCompiler);
  server.setSerializerCompiler(serializerCompiler);
  answerFailures(server, context);
  server.setNotFoundHandler((_request, reply) => sendError(reply, 404, 'no such route'));
  guardRequests(server, context);

  await server.register(fastifySwagger, {
    openapi: { info: { title: 'Netverdict', version: String(FORMAT_VERSION) } },
    transform: (route) => jsonSchemaTransform({ ...route, schema: withErrorReply(route.schema) }),
  });
  addProbeRoutes(server, context);
  await server.register(
    async (api) => {
      const schema = { summary: 'This description of the API' };
      api.get('/openapi.json', { schema }, () => server.swagger());
      for (const addRoutes of routes) addRoutes(api, context);
    },
    { prefix: '/api/v1' },
  );
  if (dashboardDir !== undefined) await server.register(fastifyStatic, { root: dashboardDir });
  return server;
}

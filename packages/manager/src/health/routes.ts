import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { Registry } from 'prom-client';
import type { ManagerContext, Routes } from '../api/route-context.ts';
import { createBackup } from '../store/backup.ts';
import { renderMetrics } from './metrics.ts';
import { readStatus, statusSchema } from './status.ts';

export const statusRoutes: Routes = (api, context) => {
  const status = {
    summary: 'Agents, managers, partitions and lag',
    response: { 200: statusSchema },
  };
  api.get('/status', { schema: status }, () => readStatus(context));

  const backup = { summary: 'A backup of all that Redis holds, for "netverdict restore"' };
  api.post('/backup', { schema: backup }, (_request, reply) =>
    reply.type('application/gzip').send(Readable.from(createBackup(context.redis))),
  );
};

/** The routes that tools expect at the root. */
export function addProbeRoutes(server: FastifyInstance, context: ManagerContext): void {
  const health = { summary: '200 while this manager reaches NATS and Redis, else 503' };
  server.get('/healthz', { schema: health, config: { access: 'anyone' } }, (_request, reply) => {
    const problems = context.problems();
    const isHealthy = problems.length === 0;
    return reply
      .status(isHealthy ? 200 : 503)
      .send({ status: isHealthy ? 'ok' : 'degraded', problems });
  });
  const metrics = { summary: 'Metrics in the Prometheus text format' };
  server.get('/metrics', { schema: metrics }, async (_request, reply) =>
    reply.type(Registry.PROMETHEUS_CONTENT_TYPE).send(await renderMetrics(context)),
  );
}

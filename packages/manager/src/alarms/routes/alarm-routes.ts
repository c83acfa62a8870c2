import type { FastifyInstance } from 'fastify';
import type { ManagerContext } from '../../api/route-context.ts';
import { incidentQueryRoutes } from './incident-queries.ts';

export function alarmRoutes(api: FastifyInstance, context: ManagerContext): void {
  incidentQueryRoutes(api, context);
}

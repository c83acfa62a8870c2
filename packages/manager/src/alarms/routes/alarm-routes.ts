import type { FastifyInstance } from 'fastify';
import type { ManagerContext } from '../../api/route-context.ts';
import { incidentActionRoutes } from './incident-actions.ts';
import { incidentQueryRoutes } from './incident-queries.ts';
import { filterRoutes, silenceRoutes } from './muting-routes.ts';
import { downtimeRoutes, logRoutes } from './record-routes.ts';

export function alarmRoutes(api: FastifyInstance, context: ManagerContext): void {
  incidentQueryRoutes(api, context);
  incidentActionRoutes(api, context);
  silenceRoutes(api, context);
  filterRoutes(api, context);
  logRoutes(api, context);
  downtimeRoutes(api, context);
}

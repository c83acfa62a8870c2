import { alarmRoutes } from '../alarms/index.ts';
import { anomalyRoutes } from '../anomalies/index.ts';
import { topologyRoutes } from '../correlation/index.ts';
import { deviceRoutes } from '../devices/routes.ts';
import { statusRoutes } from '../health/routes.ts';
import { historyRoutes } from '../history/routes.ts';
import { notifyRoutes } from '../notify/index.ts';
import { jobRoutes } from '../reports/job-routes.ts';
import { reportRoutes } from '../reports/routes.ts';
import { ruleRoutes } from '../rules/index.ts';
import { accessRoutes } from './access/audit.ts';
import { briefRoutes } from './brief-routes.ts';
import { eventRoutes } from './event-routes.ts';
import type { Routes } from './route-context.ts';

/** Everything below `/api/v1`. */
export const ROUTES: readonly Routes[] = [
  alarmRoutes,
  briefRoutes,
  ruleRoutes,
  topologyRoutes,
  anomalyRoutes,
  deviceRoutes,
  historyRoutes,
  reportRoutes,
  jobRoutes,
  eventRoutes,
  notifyRoutes,
  statusRoutes,
  accessRoutes,
];

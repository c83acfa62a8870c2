export type AlarmCommand = { action: 'acknowledge'; incidentId: string; by: string };
export { type AlarmDependencies, createAlarms } from './create-alarms.ts';
export { CLEARED_INCIDENTS_MAP, OPEN_INCIDENTS_MAP } from './incidents/incident-store.ts';
export { alarmRoutes } from './routes/alarm-routes.ts';
export { type AlarmSettings, alarmSettingsSchema } from './settings.ts';

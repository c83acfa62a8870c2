export {
  type MinedAlarm,
  type MinedSequence,
  type MiningOptions,
  mineSequences,
} from '../sequences/mining.ts';
export type { AlarmCommand } from './commands.ts';
export { createAlarms } from './create-alarms.ts';
export type { AlarmDependencies } from './incidents/create-incidents.ts';
export { CLEARED_INCIDENTS_MAP, OPEN_INCIDENTS_MAP } from './incidents/incident-store.ts';
export type { FilterStatus as AlarmFilterStatus } from './muting/filters.ts';
export type { MaintenanceWindow } from './muting/maintenance.ts';
export { type Matcher as AlarmMatcher, matcherSchema } from './muting/matcher.ts';
export type { Silence } from './muting/silences.ts';
export type { LogRecord as AlarmLogRecord } from './records/alarm-log.ts';
export { type DowntimeReport, readDowntime } from './records/downtime-report.ts';
export { alarmRoutes } from './routes/alarm-routes.ts';
export { type AlarmSettings, alarmSettingsSchema } from './settings.ts';

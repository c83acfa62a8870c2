export type AlarmCommand = { action: 'acknowledge'; incidentId: string; by: string };

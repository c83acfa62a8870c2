export { createAnomalyJudge } from './judge.ts';
export { anomalyRoutes } from './routes.ts';
export {
  type DetectorSettings,
  detectorParametersSchema,
  detectorSettingsSchema,
} from './settings.ts';

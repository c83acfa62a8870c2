export { createAnomalyJudge } from './judge.ts';
export {
  type DetectorSettings,
  detectorParametersSchema,
  detectorSettingsSchema,
} from './settings.ts';

export { describeRules, type RuleDescription } from './describe.ts';
export { createForwardingSampler } from './forwarding-sampler.ts';
export { createRuleJudge } from './judge.ts';
export { loadRules, type RuleFileText, RuleSettingsError, withOverrides } from './load.ts';
export { ruleRoutes } from './routes.ts';
export type { RuleSet } from './rule-set.ts';
export { type RuleSettings, ruleSettingsSchema } from './settings.ts';

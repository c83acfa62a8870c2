export { playScenario, type ReplayOptions, type ReplayResult, runScenario } from './player.ts';
export { parseScenario, type Scenario, type ScenarioEvent, scenarioSchema } from './scenario.ts';
export { scenarioSettings } from './scenario-settings.ts';
export { Simulation } from './simulation.ts';

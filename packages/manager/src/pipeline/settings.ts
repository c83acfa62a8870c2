import type { Inventory } from '@netverdict/proto';
import { z } from 'zod';
import { alarmSettingsSchema } from '../alarms/index.ts';
import { detectorSettingsSchema } from '../anomalies/index.ts';
import { apiSettingsSchema } from '../api/access/settings.ts';
import { streamSettingsSchema } from '../cluster/settings.ts';
import { historySettingsSchema } from '../history/settings.ts';
import { receiversSchema } from '../notify/index.ts';
import { loadRules, type RuleSet, ruleSettingsSchema } from '../rules/index.ts';
import { topologySettingsSchema } from '../topology/index.ts';

/** The sections of the configuration that the manager's parts read. */
export const partSettingsSchema = z.strictObject({
  topology: topologySettingsSchema.prefault({}),
  rules: ruleSettingsSchema.prefault({}),
  alarms: alarmSettingsSchema.prefault({}),
  detectors: detectorSettingsSchema.prefault({}),
  history: historySettingsSchema.prefault({}),
  notify: receiversSchema.prefault([]),
  api: apiSettingsSchema.prefault({}),
  streams: streamSettingsSchema.prefault({}),
});

export type DeclaredSettings = z.output<typeof partSettingsSchema> & {
  inventory: Inventory;
  /** Passed on to the agents. */
  collectors: Record<string, unknown>;
};

/** All that decides what a manager does with an observation. */
export type ManagerSettings = DeclaredSettings & { ruleSet: RuleSet };

/** Reads a file that the configuration names. `name` is how messages refer to it. */
export type ReadFile = (path: string) => { name: string; text: string };

export function completeSettings(declared: DeclaredSettings, readFile: ReadFile): ManagerSettings {
  return { ...declared, ruleSet: loadRules(declared.rules, readFile) };
}

/** Built-in rules and defaults for the given inventory. */
export function defaultSettings(inventory: Inventory): ManagerSettings {
  return completeSettings(
    { ...partSettingsSchema.parse({}), inventory, collectors: {} },
    (path) => {
      throw new Error(`the defaults name no file, yet ${path} was asked for`);
    },
  );
}

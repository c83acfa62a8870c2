import { existsSync } from 'node:fs';
import { defaultSettings, type ManagerSettings } from '@netverdict/manager';
import { DEFAULT_INTERVALS } from '@netverdict/proto';
import { Option } from 'commander';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../../config/index.ts';

export function configOption(): Option {
  return new Option(
    '-c, --config <file>',
    `configuration (default: ${DEFAULT_CONFIG_FILE}, if there is one)`,
  );
}

/** Without any configuration, the built-in rules apply. */
export function configuredSettings(file: string | undefined): ManagerSettings {
  if (file !== undefined || existsSync(DEFAULT_CONFIG_FILE)) {
    return loadConfig(file ?? DEFAULT_CONFIG_FILE, 'manager').settings;
  }
  return defaultSettings({ agents: [], devices: [], intervals: DEFAULT_INTERVALS });
}

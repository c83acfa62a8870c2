import { existsSync } from 'node:fs';
import { DEFAULT_CONFIG_FILE } from './default-file.ts';
import { checkedAddress } from './inventory-schema.ts';
import { type Config, loadConfig, parseConfig } from './load.ts';

export interface UpConfig {
  config: Config;
  /** Reads it again, after one of its files has changed. */
  reload(): Config;
}

/** Adds ping-only devices, each named by its address, at the first agent's site. */
function withAddresses(config: Config, addresses: string[]): Config {
  const { inventory } = config.settings;
  const site = inventory.agents[0]?.site ?? '';
  const known = new Set(inventory.devices.flatMap((device) => [device.name, ...device.addresses]));
  const added = [...new Set(addresses)]
    .filter((address) => !known.has(address))
    .map((address) => ({ name: address, site, addresses: [address], labels: {} }));
  const devices = [...inventory.devices, ...added];
  return { ...config, settings: { ...config.settings, inventory: { ...inventory, devices } } };
}

/** What `up` watches: the file and the addresses given, else `netverdict.yaml`, else loopback. */
export function resolveUpConfig(options: { file?: string; addresses: string[] }): UpConfig {
  const addresses = options.addresses.map(checkedAddress);
  const usesDefaultFile = addresses.length === 0 && existsSync(DEFAULT_CONFIG_FILE);
  const file = options.file ?? (usesDefaultFile ? DEFAULT_CONFIG_FILE : undefined);
  const isLoopbackOnly = file === undefined && addresses.length === 0;
  const reload = (): Config => {
    const base = file === undefined ? parseConfig('', DEFAULT_CONFIG_FILE) : loadConfig(file);
    const config = withAddresses(base, isLoopbackOnly ? ['127.0.0.1'] : addresses);
    return { ...config, isPlaceholder: isLoopbackOnly };
  };
  return { config: reload(), reload };
}

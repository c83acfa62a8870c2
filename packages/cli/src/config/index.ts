export { parseListenAddress } from './inventory-schema.ts';
export { type Config, DEFAULT_CONFIG_FILE, loadConfig, parseConfig } from './load.ts';
export { resolveUpConfig, type UpConfig } from './up-config.ts';

export { DEFAULT_CONFIG_FILE } from './default-file.ts';
export { parseListenAddress } from './listen-address.ts';
export { type Config, loadConfig, parseConfig } from './load.ts';
export { resolveUpConfig, type UpConfig } from './up-config.ts';
